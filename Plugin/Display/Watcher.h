// Styles boxplots and their charts when they are shown, in the GUI and in Python.
#pragma once

// Called once, when the plugin loads.
void WatchForBoxplots();

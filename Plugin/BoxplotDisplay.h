// Gives a boxplot its colours, translucency and legend when it is shown, in the GUI and in Python.
#pragma once

// Called once, when the plugin loads.
void WatchForBoxplots();

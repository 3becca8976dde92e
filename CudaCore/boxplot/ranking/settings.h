/* The settings' defaults and their checks. Each check covers only the products that are asked for.
 */
#ifndef IDEPTH_SETTINGS_H
#define IDEPTH_SETTINGS_H

#include "source.h"

/* A caller's settings, which may be of an older version or NULL, over the defaults. */
idepth_status idepth_adopt_settings(const idepth_settings* theirs, idepth_settings* settings);

/* All that can be said without the members, and so before any long work. */
idepth_status idepth_check_settings(update_run* run);

/* The rest, once the current step is in memory. */
idepth_status idepth_check_against_members(const ensemble_source* source);

/* The one of the outlier rule, and its name as a format of idepth_words. */
double idepth_outlier_parameter(const idepth_settings* settings, const char** name);

#endif

/* What a boxplot shows, in a few lines for the view. */
#ifndef IDEPTH_CAPTION_H
#define IDEPTH_CAPTION_H

#include "ranking/ranking.h"

const char* idepth_caption_of(update_run* run, const idepth_members* told,
                              const member_ranking* ranking);

#endif

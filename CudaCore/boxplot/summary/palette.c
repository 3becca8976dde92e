/* What each part of a boxplot is, as one number, and the colour and legend that go with it. */
#include "common.h"
#include "idepth_palette.h"

#include <math.h>
#include <stdio.h>

/* Stored states and saved outputs hold these numbers. */
double idepth_part_code(const idepth_label* label) {
  if (label->role == IDEPTH_OUTLIER)
    return -1;
  if (label->role == IDEPTH_SHOWN_MEMBER)
    return -2;
  if (label->role == IDEPTH_INTERIOR)
    return -3;
  return round(1000 * (label->percent + 1000 * (label->cluster + 1))) / 1000;
}

void idepth_part_legend(const idepth_label* label, char text[64]) {
  const char* shared = label->role == IDEPTH_OUTLIER        ? "Outliers"
                       : label->role == IDEPTH_SHOWN_MEMBER ? "Shown member"
                       : label->role == IDEPTH_INTERIOR     ? "Inside the bands"
                                                            : NULL;
  const int start =
      shared || label->cluster < 0 ? 0 : snprintf(text, 64, "Cluster %d: ", label->cluster);
  if (shared || label->role == IDEPTH_MEDIAN)
    (void)snprintf(text + start, 64 - (size_t)start, "%s", shared ? shared : "Median");
  else
    (void)snprintf(text + start, 64 - (size_t)start, "%.7g %% band", label->percent);
}

typedef struct rgba {
  double at[4];
} rgba;

static void set_hue(rgba* color, double hue, double saturation, double value) {
  for (int c = 0; c < 3; c++) {
    const double sextant = fmod(5 - 2 * c + 6 * hue, 6);
    color->at[c] = value * (1 - saturation * fmax(0, fmin(1, fmin(sextant, 4 - sextant))));
  }
}

/* Yellow, orange and blue as in the paper, or a hue for each cluster. Solids must be seen through
 * several layers deep, and so are fainter than lines and areas. */
static rgba color_of(const idepth_label* label, bool flat) {
  if (label->role == IDEPTH_OUTLIER)
    return (rgba){{1, 0.1, 0.1, flat ? 1 : 0.12}};
  if (label->role == IDEPTH_INTERIOR)
    return (rgba){{0.85, 0.85, 0.85, 0.3}};
  if (label->role == IDEPTH_SHOWN_MEMBER)
    return (rgba){{0, 0.75, 0.25, flat ? 1 : 0.3}};
  rgba median = {{1, 0.9, 0.1, 1}}, half = {{1, flat ? 0.55 : 0.45, 0, flat ? 0.95 : 0.35}},
       all = {{0.2, 0.6, 1, flat ? 0.3 : 0.2}};
  if (label->cluster >= 0) {
    const double hue = 0.08 + fmod(0.5 + 0.52 * label->cluster, 0.84); /* never the outliers' red */
    set_hue(&median, hue, 0.35, 1);
    set_hue(&half, hue, 0.9, 0.7);
    set_hue(&all, hue, 0.6, 1);
  }
  if (label->role == IDEPTH_MEDIAN)
    return median;
  median.at[3] = half.at[3];
  const bool is_narrow = label->percent <= 50;
  const rgba inner = is_narrow ? median : half, outer = is_narrow ? half : all;
  const double share = (is_narrow ? label->percent : label->percent - 50) / 50;
  rgba color;
  for (int c = 0; c < 4; c++)
    color.at[c] = (1 - share) * inner.at[c] + share * outer.at[c];
  return color;
}

void idepth_part_color(const idepth_label* label, int flat, double color[4]) {
  const rgba own = color_of(label, flat);
  memcpy(color, own.at, sizeof own.at);
}

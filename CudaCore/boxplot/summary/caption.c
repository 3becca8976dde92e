#include "caption.h"

static bool is_given(const char* text) {
  return text && *text;
}

static const char* isovalue_words(update_run* run, const member_ranking* ranking) {
  if (!has_member_isovalues(run))
    return idepth_words(run, "%g", ranking->isovalue);
  const idepth_numbers own = run->settings.member_isovalues;
  double lowest = INFINITY, highest = -INFINITY;
  for (int64_t k = 0; k < own.count; k++) {
    lowest = lesser(lowest, own.values[k]);
    highest = greater(highest, own.values[k]);
  }
  return idepth_words(run, "its own isovalue, %g to %g", lowest, highest);
}

static const char* what_is_inside(update_run* run, const idepth_members* told,
                                  const member_ranking* ranking) {
  const idepth_settings* s = &run->settings;
  const idepth_model_traits* model = idepth_traits_of_model(ranking->depths.model);
  const char* quantity = is_given(told->quantity) ? told->quantity : "values";
  const char* units = is_given(told->units) && strcmp(told->units, "1") != 0
                          ? idepth_words(run, " %s", told->units)
                          : "";
  const double* range = ranking->depths.range;
  if (model->uses_labels && model_of(run)->chooses)
    return "binary masks";
  if (model->uses_labels)
    return s->labels.count == 0
               ? "all labels"
               : idepth_words(run, "label%s %s", s->labels.count > 1 ? "s" : "",
                              idepth_listed_numbers(run, s->labels.values, s->labels.count, 8));
  if (model->takes_probabilities)
    return idepth_words(run, "probability above %g", s->threshold);
  if (model->uses_range)
    return idepth_words(run, "%s above %g%s", quantity,
                        range[0] + s->threshold * (range[1] - range[0]), units);
  if (!model->uses_isovalue)
    return idepth_words(run, "%s, %s", quantity, model->name);
  const bool is_soft = s->width > 0;
  return idepth_words(
      run, "%s %s %s%s%s%s", quantity, model->relation, isovalue_words(run, ranking),
      is_soft ? idepth_words(run, " +/- %g", s->width) : "", units,
      is_soft && s->threshold != 0.5 ? idepth_words(run, ", threshold %g", s->threshold) : "");
}

/* "Outlier: 50" would read as a count. A name must not start a line either. */
static const char* name_in_caption(update_run* run, int64_t member) {
  const char* name = idepth_member_name(run, member);
  const bool is_number = name[strspn(name, "0123456789")] == '\0';
  char* words = (char*)idepth_words(run, "%s%s", is_number ? "member " : "", name);
  for (char* at = strchr(words, '\n'); at; at = strchr(at, '\n'))
    *at = '?';
  return words;
}

/* Names in lines that leave most of a view free. */
typedef struct name_lines {
  const char* text;
  int64_t left; /* the names still to come */
  int line_count;
  size_t line_length; /* 0 before the first name */
} name_lines;

static void add_name(update_run* run, name_lines* lines, const char* name) {
  enum { WIDTH = 60, MOST_LINES = 3 };
  const bool is_full = lines->line_length > 0 && lines->line_length + strlen(name) > WIDTH;
  if (is_full && ++lines->line_count == MOST_LINES) {
    lines->text = idepth_words(run, "%s and %d more", lines->text, (int)lines->left);
    lines->left = 0;
    return;
  }
  lines->text = idepth_words(run, "%s%s %s%s", lines->text, is_full ? "\n  " : "", name,
                             --lines->left > 0 ? "," : "");
  const char* last_break = strrchr(lines->text, '\n');
  lines->line_length = strlen(last_break ? last_break + 1 : lines->text);
}

static const char* median_lines(update_run* run, const member_ranking* ranking) {
  const int clusters = run->settings.clusters;
  name_lines lines = {clusters > 1 ? "Medians:" : "Median:", clusters};
  for (int cluster = 0; lines.left > 0; cluster++) {
    const char* name = "";
    int size = 0;
    for (int64_t member = 0; member < ranking->count; member++) {
      if (ranking->depths.cluster[member] != cluster)
        continue;
      size++;
      name = ranking->rank[member] == 1 ? name_in_caption(run, member) : name;
    }
    add_name(run, &lines, clusters > 1 ? idepth_words(run, "%s (of %d)", name, size) : name);
  }
  return lines.text;
}

static const char* outlier_lines(update_run* run, const member_ranking* ranking) {
  int64_t count = 0;
  for (int64_t member = 0; member < ranking->count; member++)
    count += ranking->outlier[member];
  name_lines lines = {count == 0 ? "No outliers" : count > 1 ? "Outliers:" : "Outlier:", count};
  for (int64_t member = 0; lines.left > 0; member++)
    if (ranking->outlier[member])
      add_name(run, &lines, name_in_caption(run, member));
  return lines.text;
}

const char* idepth_caption_of(update_run* run, const idepth_members* told,
                              const member_ranking* ranking) {
  const char* caption =
      idepth_words(run, "%d member%s, %s%s", (int)ranking->count, ranking->count > 1 ? "s" : "",
                   what_is_inside(run, told, ranking), text_or_none(told->subject));
  if (is_given(told->moment))
    caption = idepth_words(run, "%s\n%s%s", caption, told->moment,
                           spans_time(run) ? ", ranked over all times" : "");
  caption = idepth_words(run, "%s\n%s\n%s", caption, median_lines(run, ranking),
                         outlier_lines(run, ranking));
  const int shown = run->settings.show_member;
  return shown < 0 ? caption
                   : idepth_words(run, "%s\nShown: %s, rank %d", caption,
                                  name_in_caption(run, shown), (int)ranking->rank[shown]);
}

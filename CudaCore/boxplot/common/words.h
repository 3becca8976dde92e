/* Text for findings, names and the caption. It lives in the run's log, and so until the next
 * update. Without memory it is empty, and the update fails at its end. */
#ifndef IDEPTH_WORDS_H
#define IDEPTH_WORDS_H

#include "run.h"

#include <stdarg.h>

#define FORMATS(format_at) __attribute__((format(printf, format_at, format_at + 1)))

/* Like printf with %s, %d, %g and %.0f, in any locale. A setting's name in braces, as in
 * {MaskModel}, is spelled as the front end asks. Arguments are copied as they are. */
const char* idepth_words(update_run* run, const char* format, ...) FORMATS(2);
const char* idepth_words_from(update_run* run, const char* format, va_list arguments);

/* "a, b, c and 12 more". Zero it, and set `most`. */
typedef struct word_list {
  int most, count;
  const char* shown;
} word_list;

void idepth_list_word(update_run* run, word_list* list, const char* word);
const char* idepth_listed(update_run* run, const word_list* list);
const char* idepth_listed_numbers(update_run* run, const double* numbers, int64_t count, int most);

/* The member's name, or its number. Only a name is quoted. */
const char* idepth_member_name(update_run* run, int64_t member);
const char* idepth_quoted_member(update_run* run, int64_t member);

static inline const char* text_or_none(const char* text) {
  return text ? text : "";
}

#endif

#include "words.h"

#include <stdio.h>

/* Without `letters`, it only counts them. */
typedef struct text_writer {
  char* letters;
  size_t length;
} text_writer;

static void write_letter(text_writer* writer, char letter) {
  if (writer->letters)
    writer->letters[writer->length] = letter;
  writer->length++;
}

static void write_text(text_writer* writer, const char* text) {
  while (*text)
    write_letter(writer, *text++);
}

/* The locale may have another decimal mark, even one of several bytes. */
static void write_number(text_writer* writer, double number, bool whole) {
  char digits[400];
  (void)snprintf(digits, sizeof digits, whole ? "%.0f" : "%.7g", number);
  bool has_mark = false;
  for (const char* at = digits; *at; at++)
    if (strchr("0123456789+-einfa", *at)) {
      write_letter(writer, *at);
    } else if (!has_mark) {
      write_letter(writer, '.');
      has_mark = true;
    }
}

static bool is_capital(char letter) {
  return letter >= 'A' && letter <= 'Z';
}

/* Returns the place of the closing brace. */
static const char* write_setting(text_writer* writer, const char* name, idepth_spelling spelling) {
  const char* at = name;
  for (; *at != '}'; at++) {
    const bool lowers = spelling == IDEPTH_SNAKE_CASE && is_capital(*at);
    if (lowers && at > name && !is_capital(at[-1]))
      write_letter(writer, '_');
    write_letter(writer, (char)(lowers ? *at - 'A' + 'a' : *at));
  }
  return at;
}

static void write_format(text_writer* writer, const char* format, va_list given,
                         idepth_spelling spelling) {
  va_list arguments;
  va_copy(arguments, given);
  for (const char* at = format; *at; at++)
    if (*at == '{') {
      at = write_setting(writer, at + 1, spelling);
    } else if (*at != '%') {
      write_letter(writer, *at);
    } else if (*++at == 's') {
      write_text(writer, va_arg(arguments, const char*));
    } else if (*at == 'd') {
      write_number(writer, va_arg(arguments, int), true);
    } else {
      write_number(writer, va_arg(arguments, double), *at != 'g');
      at += strspn(at, ".0");
    }
  va_end(arguments);
}

const char* idepth_words_from(update_run* run, const char* format, va_list arguments) {
  const idepth_spelling spelling = run->settings.spelling;
  text_writer writer = {0};
  write_format(&writer, format, arguments, spelling);
  writer = (text_writer){idepth_allocate(&run->log->words, (int64_t)writer.length + 1, 1)};
  run->log->lacked_memory |= !writer.letters;
  write_format(&writer, format, arguments, spelling);
  return text_or_none(writer.letters);
}

const char* idepth_words(update_run* run, const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char* text = idepth_words_from(run, format, arguments);
  va_end(arguments);
  return text;
}

void idepth_list_word(update_run* run, word_list* list, const char* word) {
  if (list->count++ < list->most)
    list->shown = list->shown ? idepth_words(run, "%s, %s", list->shown, word) : word;
}

const char* idepth_listed(update_run* run, const word_list* list) {
  if (list->count > list->most)
    return idepth_words(run, "%s and %d more", list->shown, list->count - list->most);
  return list->shown ? list->shown : "none";
}

const char* idepth_listed_numbers(update_run* run, const double* numbers, int64_t count, int most) {
  word_list list = {most};
  for (int64_t k = 0; k < count; k++)
    idepth_list_word(run, &list, k < most ? idepth_words(run, "%g", numbers[k]) : "");
  return idepth_listed(run, &list);
}

const char* idepth_member_name(update_run* run, int64_t member) {
  return run->names && run->names[member] ? run->names[member]
                                          : idepth_words(run, "%d", (int)member);
}

const char* idepth_quoted_member(update_run* run, int64_t member) {
  return run->names && run->names[member] ? idepth_words(run, "'%s'", run->names[member])
                                          : idepth_member_name(run, member);
}

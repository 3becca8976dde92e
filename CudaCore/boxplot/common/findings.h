/* Errors and warnings as data. Remedies and causes are formats of idepth_words; a remedy takes no
 * arguments, and so never holds a user's text. */
#ifndef IDEPTH_FINDINGS_H
#define IDEPTH_FINDINGS_H

#include "words.h"

#define ABOUT_ALL(kind, ...) ((idepth_finding){kind, -1, {__VA_ARGS__}})
#define ABOUT_MEMBER(kind, member, ...) ((idepth_finding){kind, member, {__VA_ARGS__}})
#define ABOUT_SETTING ABOUT_ALL(IDEPTH_BAD_SETTING, 0)

/* Notes the error, and returns IDEPTH_ERROR_INPUT. */
__attribute__((warn_unused_result)) idepth_status
idepth_refuse(update_run* run, idepth_finding about, const char* remedy, const char* cause, ...)
    FORMATS(4);

void idepth_warn(update_run* run, idepth_finding about, const char* remedy, const char* cause, ...)
    FORMATS(4);

/* Some members, for a warning about them. */
typedef struct member_list {
  idepth_finding about;
  const char* names; /* NULL if there are none */
} member_list;

member_list idepth_list_members(update_run* run, idepth_finding_kind kind, const uint8_t* chosen,
                                int64_t count, bool quoted);

/* The last step of an update. Leaves all processes with one status, and after a failure with just
 * the error of the first that had one. */
idepth_status idepth_conclude(update_run* run, idepth_status own);

#endif

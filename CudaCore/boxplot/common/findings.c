#include "findings.h"

static idepth_finding worded(update_run* run, idepth_finding finding, const char* remedy,
                             const char* cause, va_list arguments) {
  finding.remedy = idepth_words_from(run, remedy, arguments);
  finding.cause = idepth_words_from(run, cause, arguments);
  return finding;
}

static void set_error(finding_log* log, idepth_finding error) {
  error.is_error = true;
  log->findings[0] = error;
  log->count = 1;
}

idepth_status idepth_refuse(update_run* run, idepth_finding about, const char* remedy,
                            const char* cause, ...) {
  va_list arguments;
  va_start(arguments, cause);
  set_error(run->log, worded(run, about, remedy, cause, arguments));
  va_end(arguments);
  return run->log->lacked_memory ? IDEPTH_ERROR_MEMORY : IDEPTH_ERROR_INPUT;
}

void idepth_warn(update_run* run, idepth_finding about, const char* remedy, const char* cause,
                 ...) {
  va_list arguments;
  va_start(arguments, cause);
  if (run->log->count < MOST_FINDINGS)
    run->log->findings[run->log->count++] = worded(run, about, remedy, cause, arguments);
  va_end(arguments);
}

member_list idepth_list_members(update_run* run, idepth_finding_kind kind, const uint8_t* chosen,
                                int64_t count, bool quoted) {
  word_list names = {quoted ? 12 : 30};
  int64_t first = -1;
  for (int64_t member = 0; member < count; member++) {
    if (!chosen[member])
      continue;
    first = first < 0 ? member : first;
    idepth_list_word(run, &names,
                     names.count >= names.most ? ""
                     : quoted                  ? idepth_quoted_member(run, member)
                                               : idepth_member_name(run, member));
  }
  return (member_list){ABOUT_MEMBER(kind, first, names.count),
                       first < 0 ? NULL : idepth_listed(run, &names)};
}

/* These words need no memory. */
static idepth_finding finding_of(idepth_status status) {
  const char* remedy =
      status == IDEPTH_ERROR_MEMORY
          ? "Use fewer or smaller members or more processes, or stream the members as time steps."
      : status == IDEPTH_ERROR_ARGUMENT || status == IDEPTH_ERROR_MASK
          ? "Check that the settings and the coordinates are finite."
          : "";
  return (idepth_finding){IDEPTH_CALL_FAILED, -1, .remedy = remedy,
                          .cause = idepth_status_text(status)};
}

/* NULL if the text did not arrive. */
static const char* share_text(update_run* run, const char* own) {
  const process_team* team = run->team;
  const bool tells = team->rank == team->failed_rank;
  size_t size = tells ? strlen(own) + 1 : 0;
  if (!idepth_team_tell(team, team->failed_rank, &size, sizeof size))
    return NULL;
  char* text = tells ? (char*)own : idepth_allocate(&run->log->words, (int64_t)size, 1);
  return idepth_team_tell(team, team->failed_rank, text, size) ? text : NULL;
}

static idepth_status share_failure(update_run* run) {
  const process_team* team = run->team;
  idepth_status status = team->failure;
  if (team->failed_rank < 0 || !idepth_team_tell(team, team->failed_rank, &status, sizeof status))
    return IDEPTH_ERROR_CALLBACK;
  if (status != IDEPTH_ERROR_INPUT)
    return status;
  const idepth_finding own = run->log->findings[0];
  idepth_finding error = own;
  if (!idepth_team_tell(team, team->failed_rank, &error, sizeof error))
    return IDEPTH_ERROR_CALLBACK;
  error.remedy = share_text(run, own.remedy);
  error.cause = share_text(run, own.cause);
  set_error(run->log, error.remedy && error.cause ? error : finding_of(status));
  return status;
}

idepth_status idepth_conclude(update_run* run, idepth_status own) {
  if (own == IDEPTH_OK && run->log->lacked_memory)
    own = IDEPTH_ERROR_MEMORY;
  idepth_status status = idepth_roll_call(run->team, own);
  if (status != IDEPTH_OK && run->team)
    status = share_failure(run);
  if (status != IDEPTH_OK && status != IDEPTH_ERROR_INPUT)
    set_error(run->log, finding_of(status));
  return status;
}

#include "idepth.h"

const char* idepth_status_text(idepth_status status) {
  switch (status) {
  case IDEPTH_OK:
    return "Success.";
  case IDEPTH_CANCELLED:
    return "The work was cancelled.";
  case IDEPTH_ERROR_ARGUMENT:
    return "An argument is null, out of range or has no struct_size.";
  case IDEPTH_ERROR_MEMORY:
    return "There is not enough memory.";
  case IDEPTH_ERROR_MASK:
    return "The mask model's parameters are invalid or incomplete.";
  case IDEPTH_ERROR_VALUES:
    return "A member's values do not fit the mask model.";
  case IDEPTH_ERROR_WEIGHTS:
    return "A location weight is negative, infinite or NaN.";
  case IDEPTH_ERROR_MEMBER_WEIGHTS:
    return "A member weight is negative, infinite or NaN, or all of them are 0.";
  case IDEPTH_ERROR_LIMIT:
    return "There are too many members for this method.";
  case IDEPTH_ERROR_UNSUPPORTED:
    return "This method cannot work on this layout, kernel or device.";
  case IDEPTH_ERROR_DEVICE:
    return "CUDA cannot be used.";
  case IDEPTH_ERROR_CALLBACK:
    return "The load or reduce callback failed.";
  case IDEPTH_ERROR_CELL:
    return "A cell of the mesh is invalid, or cannot be measured.";
  case IDEPTH_ERROR_INPUT:
    return "The members or the settings are wrong; the boxplot's finding says how.";
  case IDEPTH_RESTART:
    return "The members must be arranged in another way.";
  }
  return "Unknown status.";
}

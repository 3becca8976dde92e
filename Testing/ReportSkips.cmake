# Run by ctest at its end. Prints the cases that were skipped within tests which passed otherwise,
# as support.py has noted them in FOLDER, so that no gap goes unseen.
file(GLOB notes "${FOLDER}/*.txt")
if(notes)
  message("\nThe following cases were skipped:")
endif()
foreach(note IN LISTS notes)
  file(READ "${note}" cases)
  string(REGEX REPLACE "\n$" "" cases "${cases}")
  message("${cases}")
endforeach()
file(REMOVE_RECURSE "${FOLDER}")

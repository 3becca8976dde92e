# cmake -P WriteDigest.cmake HEADER FILES...: defines SOURCE_DIGEST, which changes with the files.
math(EXPR last "${CMAKE_ARGC} - 1")
foreach(index RANGE 4 ${last})
  file(SHA256 "${CMAKE_ARGV${index}}" own)
  string(SHA256 digest "${digest}${own}")
endforeach()
file(WRITE "${CMAKE_ARGV3}" "#define SOURCE_DIGEST \"${digest}\"\n")

// File names and patterns.
#pragma once

#include <string>
#include <vector>

namespace inclusion::reading {

// The last one, with its dot, in lower case.
std::string EndingOf(const std::string& path);

// The pattern that matches only this path.
std::string Literal(const std::string& path);

// "a{1,2}" gives "a1" and "a2".
std::vector<std::string> Alternatives(const std::string& pattern);

// Through any links to its folder; a link to the file itself may stand for another member.
std::string FullPathOf(const std::string& path);

bool IsFolder(const std::string& path);

// In bytes. What is no file counts as 0.
double TotalSize(const std::vector<std::string>& paths);

} // namespace inclusion::reading

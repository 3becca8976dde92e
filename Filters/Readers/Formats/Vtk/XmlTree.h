// The elements of a small XML file. VTK's parser reports through the process's output window, and
// listing runs on several threads.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace inclusion::reading {

struct XmlElement {
  std::string Name;
  std::map<std::string, std::string> Attributes;
  std::vector<XmlElement> Children;

  // Empty if there is none.
  std::string operator[](const std::string& attribute) const;
};

// The root, without VTK's appended data. Throws Damaged.
XmlElement ReadXmlTree(const std::string& path);

} // namespace inclusion::reading

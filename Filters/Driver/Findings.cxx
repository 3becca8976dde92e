#include "Findings.h"

#include "Parts.h"

#include <map>

namespace inclusion {

Error Worded(const idepth_finding& finding, const MemberList& list) {
  static const std::map<idepth_finding_kind, const char*> remedies{
      {IDEPTH_MEMBER_HAS_NO_GRID, "Check the member's source, or remove it with Extract Block."},
      {IDEPTH_MOVED_MESH, "Set CommonGrid to Resample; or, if the runs are deformed, turn off "
                          "their readers' ApplyDisplacements."},
      {IDEPTH_OTHER_GRID_IN_PARTS,
       "Stream the members with the Ensemble Reader's MembersAsTimeSteps, which reads each on one "
       "rank; or run without MPI."},
      {IDEPTH_OTHER_MEMBERS, "Turn off OverTime, which needs the same members at every step."},
      {IDEPTH_NEEDS_IMAGE, "Use Resample To Image, or use PID."},
      {IDEPTH_NEEDS_CELLS,
       "Mesh the points first (Delaunay), or use Inclusion Depth for the ranks alone."},
      {IDEPTH_NO_MATRIX, "Turn off ComputeMatrix: PID needs no matrix."},
      {IDEPTH_ONE_MEMBER,
       "Set Members to Arrays or Time Steps if those are the members; if its channels or layers "
       "are, turn on the reader's ChannelsAsMembers."},
      {IDEPTH_NO_OVERLAP, "If the blocks are the parts of one run, group several runs and set "
                          "Members to Top Blocks."}};
  const auto own = remedies.find(finding.kind);
  const bool isOfGrid = finding.kind == IDEPTH_OTHER_GRID || finding.kind == IDEPTH_MOVED_MESH ||
                        finding.kind == IDEPTH_OTHER_GRID_IN_PARTS;
  std::vector<std::string> blocks;
  if (isOfGrid && finding.member >= 0 && !list.Members.empty()) // a streamed one is alone in it
    blocks = PartNamesOf(list.Members[std::min<size_t>(finding.member, list.Members.size() - 1)]);
  return Error(Remedy(own != remedies.end() ? own->second : finding.remedy), finding.cause,
               blocks.empty() ? "" : Text(" The blocks of it that count: ", Listed(blocks), "."));
}

} // namespace inclusion

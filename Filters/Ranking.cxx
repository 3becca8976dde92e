#include "Ranking.h"

#include "Error.h"
#include "Structured.h"

#include <algorithm>

namespace inclusion {
namespace {

void CheckMask(const Settings& settings) {
  if (settings.MaskModel == IDEPTH_BAND && settings.Width == 0)
    throw Error("The Band mask model needs a Width above 0. Set Width, or use Below or Above for a "
                "crisp isovalue.");
  if (settings.MaskModel >= IDEPTH_BELOW &&
      !(settings.Width >= 0 && std::isfinite(settings.Width + settings.Isovalue)))
    throw Error("Isovalue is ", settings.Isovalue, " and Width is ", settings.Width,
                ". Both must be finite, and Width 0 or more.");
  if (settings.MaskModel == IDEPTH_NORMALIZED && !(settings.Range[0] <= settings.Range[1]))
    throw Error("Range runs from ", settings.Range[0], " down to ", settings.Range[1],
                ". Put the lower end first, or give 0 and 0 for the range of the data.");
}

void CheckMethod(const Settings& settings, const idepth_ensemble& ensemble) {
  const int64_t count = ensemble.member_count,
                limit = idepth_member_limit(static_cast<idepth_method>(settings.Method));
  const char* method = MethodName(settings.Method);
  if (!settings.MemberWeights.empty() &&
      static_cast<int64_t>(settings.MemberWeights.size()) != count)
    throw Error("MemberWeights has ", settings.MemberWeights.size(), " values for ", count,
                " members. Give one for each member, or none.");
  if (count > limit)
    throw Error(method, " takes at most ", limit, " members, and the ensemble has ", count,
                ". Use PID, whose time is linear in the members.");
  if (settings.Method == IDEPTH_CBD && count < 3)
    throw Error("CBD needs at least 3 members, and the ensemble has ", count, ". Use PID.");
  if (settings.Clusters < 1 || settings.Clusters > std::min<int64_t>(count, IDEPTH_MAX_CLUSTERS))
    throw Error("Clusters is ", settings.Clusters, ". Set it between 1 and ",
                std::min<int64_t>(count, IDEPTH_MAX_CLUSTERS), ".");
  if (settings.Clusters > 1 && settings.Method > IDEPTH_EID)
    throw Error(
        method,
        " cannot split an ensemble into clusters. Use PID, PID-mean or eID, or set Clusters to 1.");

  if (settings.IsBinary() && settings.Method != IDEPTH_EID && AreApart(ensemble))
    throw Error(method, " needs all members together, but they are streamed as time steps or "
                        "spread over MPI ranks. "
                        "Use PID, or load them together (under MPI, split by space).");
}

idepth_options OptionsFor(const Settings& settings, const Ensemble& ensemble) {
  idepth_options options{sizeof options,        static_cast<idepth_method>(settings.Method),
                         settings.Clusters,     static_cast<uint64_t>(settings.Seed),
                         settings.Epsilon >= 0, settings.Epsilon};
  if (settings.Method != IDEPTH_ISM)
    return options;
  const auto& pieces = ensemble.InMemory().SharedGrid()->Pieces;
  auto* image = pieces.size() == 1 ? vtkImageData::SafeDownCast(pieces.front()) : nullptr;
  if (!image || ensemble.Ranks().Size() > 1 || ensemble.SpansTime())
    throw Error("ISM needs distance fields, and so whole images at one time step, without MPI. Use "
                "Resample To Image, or use PID.");
  for (int axis = 0; axis < 3; axis++) {
    options.dimensions[axis] = image->GetDimensions()[axis];
    options.spacing[axis] = std::abs(image->GetSpacing()[axis]);
  }
  return options;
}

std::string MaskSetting(const Settings& settings, idepth_model model) {
  const std::string binary = settings.IsBinary() ? Text(" at Threshold ", settings.Threshold) : "";
  if (model == IDEPTH_LABEL && !settings.Labels.empty() && settings.MaskModel == IDEPTH_LABEL)
    return "Labels " + Listed(settings.Labels);
  if (model >= IDEPTH_BELOW)
    return Text(ModelName(model), " at Isovalue ", settings.Isovalue, binary);
  return Text("the ", ModelName(model), " mask model", binary);
}

void ReportEmptyMembers(Core& core, const Ranking& ranking) {
  std::vector<std::string> empty;
  for (size_t i = 0; i < ranking.Mass.size(); i++)
    if (ranking.Mass[i] == 0)
      empty.push_back(core.Input.Names()[i]);
  const std::string setting = MaskSetting(core.Chosen, ranking.Summary.model) +
                              (core.Chosen.UseRegion ? " within the Region" : "");
  if (empty.size() == ranking.Mass.size())
    throw Error("Every member is empty with ", setting, ". The values present are ",
                core.ValuesPresent(), ". Choose a setting that selects some of them.");
  if (!empty.empty())
    core.Warn(Text("With ", setting,
                   " these members are empty, and get depth 0: ", Listed(empty, 30), "."));
}

// Missing counts places, however a mesh is cut and however many copies they have.
void RecountMissing(Core& core, Ranking& ranking, double progress) {
  if (std::all_of(ranking.Missing.begin(), ranking.Missing.end(), [](int64_t n) { return n == 0; }))
    return;
  core.Input.WithFirstCopiesOnly([&] {
    const idepth_ensemble ensemble = core.Input.Describe(core.Input.SpansTime());
    const idepth_mask mask = ranking.Mask(core);
    const idepth_options cheapest{sizeof cheapest, IDEPTH_PID_MEAN};
    idepth_execution plan = *core.Execution(progress, progress);
    plan.cache = nullptr;
    plan.device = IDEPTH_DEVICE_CPU;
    std::vector<double> unused(ranking.Missing.size());
    idepth_depths counts{sizeof counts, unused.data()};
    counts.missing = ranking.Missing.data();
    core.Check(idepth_compute(&ensemble, &mask, &cheapest, &plan, &counts));
  });
}

} // namespace

Ranking::Ranking(Core& core, double progressEnd) : Method(core.Chosen.Method) {
  const idepth_ensemble ensemble = core.Input.Describe(core.Input.SpansTime());
  CheckMask(core.Chosen);
  CheckMethod(core.Chosen, ensemble);
  const idepth_options options = OptionsFor(core.Chosen, core.Input);
  const idepth_mask mask = core.Mask();
  const auto count = static_cast<size_t>(ensemble.member_count);
  this->Depth = this->In = this->Out = this->Mass = std::vector<double>(count);
  this->Missing = this->Rank = std::vector<int64_t>(count);
  this->Cluster.resize(count);
  this->Outlier.resize(count);
  this->Summary = this->Depths();
  core.Check(
      idepth_compute(&ensemble, &mask, &options, core.Execution(0, progressEnd), &this->Summary));
  ReportEmptyMembers(core, *this);
  RecountMissing(core, *this, progressEnd);
  if (count == 1)
    core.Warn("The ensemble has only one member. If each of its arrays or time steps is a member, "
              "set Members to say so.");
  if (this->Method == IDEPTH_PID_MEAN && core.Chosen.Clusters == 1 && this->Summary.mass_cv > 0.1)
    core.Warn(Text("The members differ much in mass (CV ", this->Summary.mass_cv,
                   "), so PID-mean may be up to ", this->Summary.mass_cv / 2,
                   " from the exact depth. Set Method to PID."));
}

idepth_depths Ranking::Depths() {
  return {sizeof(idepth_depths), this->Depth.data(),   this->In.data(),     this->Out.data(),
          this->Mass.data(),     this->Missing.data(), this->Cluster.data()};
}

idepth_mask Ranking::Mask(const Core& core) const {
  idepth_mask mask = core.Mask();
  if (mask.model != IDEPTH_LABEL)
    mask.label_count = 0;
  mask.model = this->Summary.model;
  std::copy_n(this->Summary.range, 2, mask.range);
  return mask;
}

void Ranking::ApplyOutlierRule(const OutlierSettings& settings) {
  const auto rule = static_cast<idepth_outlier_rule>(settings.OutlierRule);
  const auto [name, parameter] =
      rule == IDEPTH_OUTLIERS_FENCE   ? std::pair("FenceFactor", settings.FenceFactor)
      : rule == IDEPTH_OUTLIERS_COUNT ? std::pair("OutlierCount", 1.0 * settings.OutlierCount)
      : rule == IDEPTH_OUTLIERS_DEPTH ? std::pair("OutlierDepth", settings.OutlierDepth)
                                      : std::pair("", 0.0);
  const idepth_status status = idepth_rank(this->Depth.data(), this->Cluster.data(),
                                           static_cast<int64_t>(this->Depth.size()), rule,
                                           parameter, this->Rank.data(), this->Outlier.data());
  if (status == IDEPTH_ERROR_MEMORY)
    throw std::bad_alloc();
  if (status != IDEPTH_OK)
    throw Error(name, " is ", parameter, ". Set it to 0 or more.");
}

} // namespace inclusion

#include "SharedArray.h"

#include <mutex>
#include <unordered_map>

namespace inclusion {
namespace {

// VTK tells a free function only of the values, so their storage must be looked up.
struct Holdings {
  std::mutex Lock;
  std::unordered_multimap<const void*, idepth_storage*> Storages;
};

Holdings& AllHoldings() {
  static auto* holdings = new Holdings; // never destroyed, since arrays may outlive static objects
  return *holdings;
}

void LetGo(void* values) {
  Holdings& holdings = AllHoldings();
  const std::lock_guard<std::mutex> guard(holdings.Lock);
  const auto entry = holdings.Storages.find(values);
  if (entry == holdings.Storages.end())
    return;
  idepth_release(entry->second);
  holdings.Storages.erase(entry);
}

} // namespace

void ShareValues(vtkDataArray* array, const void* values, int64_t count, idepth_storage* storage) {
  {
    const std::lock_guard<std::mutex> guard(AllHoldings().Lock);
    AllHoldings().Storages.emplace(values, storage);
  }
  idepth_retain(storage);
  array->SetVoidArray(const_cast<void*>(values), count, 0,
                      vtkAbstractArray::VTK_DATA_ARRAY_USER_DEFINED);
  array->SetArrayFreeFunction(LetGo);
}

} // namespace inclusion

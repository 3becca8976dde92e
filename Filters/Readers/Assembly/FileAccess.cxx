#include "FileAccess.h"

#include "FormatTable.h"
#include "Parallel.h"
#include "System.h"
#include "Worker.h"

#include <vtkAlgorithm.h>

#include <atomic>
#include <cstring>
#include <filesystem>
#include <future>
#include <map>

namespace inclusion::reading {
namespace {

// Starting one takes as long as reading some megabytes, or opening some files. Very many would only
// wait for the file system.
int WorkersFor(size_t parts, double bytes, int threads) {
  return static_cast<int>(
      std::min({16.0, 1.0 * threads, 1 + bytes / 4e6 + static_cast<double>(parts) / 20}));
}

// Progress and abort, which only the thread that runs the pipeline may deal with.
class Supervisor {
public:
  Supervisor(vtkAlgorithm* reader, size_t total) : Reader(reader), Total(total) {}

  void Advance() { this->Done++; } // beyond the total, if work is repeated

  void Check() {
    if (const auto now = Clock::now();
        std::this_thread::get_id() == this->Pipeline && now >= this->Next) {
      this->Next = now + Interval;
      // Also without news: the GUI looks at its Abort button only when it hears of progress.
      this->Reader->UpdateProgress(
          0.01 + 0.98 * static_cast<double>(std::min<size_t>(this->Done, this->Total)) /
                     static_cast<double>(this->Total));
      this->Aborted = this->Aborted || this->Reader->GetAbortExecute();
    }
    if (this->Aborted)
      throw QuietStop();
  }

  // Without a worker, fragile libraries get this thread alone: they are not thread-safe, and HDF5
  // prints what it finds amiss in sound files on any other.
  void Run(size_t count, int threads, int workers, const std::function<void(int64_t)>& work) {
    this->Check();
    if (workers > 0)
      threads = std::max(1, this->HireWorkers(workers));
    threads = static_cast<int>(std::min<size_t>(count, threads));
    const auto all = [&] { ForEachInParallel(static_cast<int64_t>(count), threads, work); };
    auto result = std::async(
        threads > 1 ? std::launch::async | std::launch::deferred : std::launch::deferred, all);
    while (result.wait_for(Interval) == std::future_status::timeout)
      this->Check();
    result.get();
  }

  bool HasWorkers = false;

  void InWorker(const Task& task, double stepBytes, const std::function<void(Channel&)>& take) {
    const auto check = [this] { this->Check(); };
    auto worker = Worker::Hire(check);
    if (!worker)
      throw Error(Remedy("Close other programs, and then use Reload Files."),
                  "no further process can be started to read it.");
    worker->Run(task, stepBytes, take, check);
    Worker::GiveBack(std::move(worker));
  }

private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds Interval{40};

  // Starts them side by side, and returns how many there are.
  int HireWorkers(int wanted) {
    std::vector<std::unique_ptr<Worker>> hired(wanted);
    ForEachInParallel(wanted, wanted,
                      [&](int64_t k) { hired[k] = Worker::Hire([this] { this->Check(); }); });
    int count = 0;
    for (auto& worker : hired)
      if (worker) {
        Worker::GiveBack(std::move(worker));
        count++;
      }
    this->HasWorkers = count > 0;
    return count;
  }

  vtkAlgorithm* Reader;
  const size_t Total;
  const std::thread::id Pipeline = std::this_thread::get_id();
  std::atomic<size_t> Done{0};
  std::atomic<bool> Aborted{false};
  Clock::time_point Next;
};

void RequireReadable(const ListedFile& file) {
  const std::string& path = file.FullPath;
  std::error_code failure;
  if (!os::MayRead(path))
    throw Error(Remedy("Check that the file exists and may be read."), std::strerror(errno), ".");
  const auto size = std::filesystem::file_size(path, failure);
  if (failure)
    throw Error(Remedy("Give the file itself."), "it is not a regular file.");
  if (size == 0 && !file.Kind->FolderMark)
    throw Damaged("it is empty");
}

void NamingTheFile(const ListedFile& file, const std::function<void()>& work) {
  try {
    RequireReadable(file);
    // After a failure ParaView counts the reader as up to date, so Apply would not try again.
    try {
      work();
    } catch (const WorkerKilled&) {
      work();
    }
  } catch (const QuietStop&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw file.Unreadable(
        Remedy("Turn on MembersAsTimeSteps; or, if the file is small, write it again."),
        "it needs more memory than is free.");
  } catch (const Error& error) {
    throw file.Unreadable(error.Advice, error.Cause);
  } catch (const std::exception& error) {
    const Damaged damage(error.what());
    throw file.Unreadable(damage.Advice, damage.Cause);
  }
}

Task TaskFor(Task::Kind kind, const ListedFile& file) {
  return {kind, static_cast<size_t>(file.Kind - Formats().data()), file.FullPath};
}

// The loads that one thread does with one opening of a file, by their indices.
std::vector<std::vector<size_t>> BatchesOf(const std::vector<Load>& loads, int threads) {
  std::map<const ListedFile*, std::vector<size_t>> byFile;
  for (size_t k = 0; k < loads.size(); k++)
    byFile[loads[k].File].push_back(k);
  std::vector<std::vector<size_t>> batches;
  for (const auto& [file, own] : byFile) {
    const size_t parts =
        file->Kind->Sequential ? 1 : (own.size() * threads + loads.size() - 1) / loads.size();
    for (size_t k = 0; k < own.size(); k++) {
      if (k % ((own.size() + parts - 1) / parts) == 0)
        batches.emplace_back();
      batches.back().push_back(own[k]);
    }
  }
  return batches;
}

} // namespace

void FileAccess::List(const std::vector<ListedFile*>& files, const std::vector<std::string>& keys,
                      int threads) {
  if (files.empty())
    return;
  this->Close();
  Supervisor supervisor(this->Reader, files.size());
  const bool fragile = std::any_of(files.begin(), files.end(), [](const ListedFile* file) {
    return file->Kind->ListsInWorker();
  });
  double bytes = 0; // so that those that the values will need start now, with the first
  for (size_t k = 0; fragile && k < files.size(); k++) {
    std::error_code failure;
    const auto size = std::filesystem::file_size(files[k]->FullPath, failure);
    bytes += failure || !files[k]->Kind->LoadsInWorker() ? 0 : static_cast<double>(size);
  }
  const auto list = [&](ListedFile& file) {
    Contents found;
    NamingTheFile(file, [&] {
      supervisor.Check();
      Task task = TaskFor(Task::List, file);
      task.Keys = keys;
      if (supervisor.HasWorkers && file.Kind->ListsInWorker())
        supervisor.InWorker(task, 0, [&](Channel& channel) { found = Take<Contents>(channel); });
      else
        found = file.Kind->List({task.Path, keys, [&] { supervisor.Check(); }});
    });
    file.Holds = std::make_shared<const Contents>(std::move(found));
    supervisor.Advance();
  };
  // ecCodes takes as long to load its tables as to decode twenty global fields.
  const auto warmUp = [&](const ListedFile& file) {
    if (supervisor.HasWorkers && file.Kind->ListsInWorker() && file.Kind->LoadsInWorker() &&
        file.Kind->Is == Scope::Values)
      NamingTheFile(file, [&] { supervisor.InWorker(TaskFor(Task::WarmUp, file), 0, {}); });
  };
  const size_t workers = fragile ? WorkersFor(files.size(), bytes, threads) : 0;
  supervisor.Run(std::max(files.size(), workers), threads, static_cast<int>(workers),
                 [&](size_t k) { k < files.size() ? list(*files[k]) : warmUp(*files.front()); });
}

std::vector<Blocks> FileAccess::LoadAll(const std::vector<Load>& loads, int threads) {
  std::vector<Blocks> loaded(loads.size());
  if (loads.empty())
    return loaded;
  Supervisor supervisor(this->Reader, loads.size());
  const bool fragile = std::any_of(loads.begin(), loads.end(), [](const Load& load) {
    return load.File->Kind->LoadsInWorker();
  });
  double bytes = 0;
  for (const Load& load : loads)
    bytes += load.Bytes;
  const int workers = fragile ? WorkersFor(loads.size(), bytes, threads) : 0;
  const auto batches = BatchesOf(loads, fragile ? workers : threads);
  const auto inWorker = [&](const ListedFile& file, const std::vector<size_t>& batch) {
    Task task = TaskFor(Task::Load, file);
    double largest = 0;
    for (const size_t k : batch) {
      task.Requests.push_back(loads[k].Request);
      largest = std::max(largest, loads[k].Bytes);
    }
    size_t next = 0;
    supervisor.InWorker(task, largest, [&](Channel& channel) {
      loaded[batch.at(next++)] = TakeBlocks(channel);
      supervisor.Advance();
    });
  };
  const auto inProcess = [&](const ListedFile& file, const std::vector<size_t>& batch) {
    const bool keeps = batches.size() == 1 && file.Kind->Sequential;
    auto loader = keeps && this->KeptLoader && this->KeptPath == file.FullPath
                      ? std::move(this->KeptLoader)
                      : file.Kind->Open(file.FullPath);
    for (const size_t k : batch) {
      supervisor.Check();
      loaded[k] = loader->Load(loads[k].Request);
      supervisor.Advance();
    }
    if (keeps) {
      this->KeptLoader = std::move(loader);
      this->KeptPath = file.FullPath;
    }
  };
  supervisor.Run(batches.size(), threads, workers, [&](int64_t b) {
    const ListedFile& file = *loads[batches[b].front()].File;
    NamingTheFile(file, [&] {
      if (supervisor.HasWorkers && file.Kind->LoadsInWorker())
        inWorker(file, batches[b]);
      else
        inProcess(file, batches[b]);
    });
  });
  return loaded;
}

} // namespace inclusion::reading

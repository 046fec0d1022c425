// Times one C or C++ aligner. Only the aligning is timed, on one thread.
//
//   native TOOL global|local|edit score|path protein|dna all|paired < SEQUENCES
//
// The input has one sequence a line; paired, queries and targets take turns. Prints the seconds
// and the sum of the scores. Proteins get BLOSUM62 with gaps 11/1, DNA +2/-4 with gaps 6/2.
#include <malloc.h>

#include <algorithm>
#include <chrono>
#include <iostream>
#include <memory>
#include <numeric>
#include <string>
#include <vector>

#include <bindings/cpp/WFAligner.hpp>
#include <edlib.h>
#include <parasail.h>
#include <seqan/align_parallel.h>
extern "C" {
#include <ksw2.h>
}

namespace {

constexpr int kMatch = 2, kMismatch = -4, kDnaOpen = 6, kDnaExtend = 2;

struct Workload {
  std::string tool, measure;
  bool path = false, protein = false;
  std::vector<std::string> sequences;
  std::vector<std::pair<size_t, size_t>> pairs;  // ordered by query
};

long with_parasail(const Workload &work) {
  // The tool is parasail_STRATEGY_WIDTH.
  const size_t first = work.tool.find('_'), last = work.tool.rfind('_');
  const std::string name = (work.measure == "local" ? "sw" : "nw") + std::string(work.path ? "_trace" : "") +
                           work.tool.substr(first, last - first) + "_profile" + work.tool.substr(last);
  auto *const align = parasail_lookup_pfunction(name.c_str());
  auto *const make_profile = parasail_lookup_pcreator(name.c_str());
  const parasail_matrix_t *matrix =
      work.protein ? parasail_matrix_lookup("blosum62") : parasail_matrix_create("ACGT", kMatch, kMismatch);
  std::unique_ptr<parasail_profile_t, void (*)(parasail_profile_t *)> profile(nullptr, parasail_profile_free);
  size_t profiled = work.sequences.size();
  long sum = 0;
  for (const auto &[i, j] : work.pairs) {
    const std::string &query = work.sequences[i], &target = work.sequences[j];
    if (i != profiled) profile.reset(make_profile(query.c_str(), query.size(), matrix));
    profiled = i;
    parasail_result_t *result = align(profile.get(), target.c_str(), target.size(), work.protein ? 11 : kDnaOpen,
                                      work.protein ? 1 : kDnaExtend);
    sum += parasail_result_get_score(result);
    if (work.path) {
      parasail_cigar_free(
          parasail_result_get_cigar(result, query.c_str(), query.size(), target.c_str(), target.size(), matrix));
    }
    parasail_result_free(result);
  }
  return sum;
}

long with_ksw2(const Workload &work) {
  const std::string bases = "ACGT";
  std::vector<std::vector<uint8_t>> codes;
  for (const std::string &sequence : work.sequences) {
    codes.emplace_back(sequence.size());
    std::transform(sequence.begin(), sequence.end(), codes.back().begin(),
                   [&](char base) { return static_cast<uint8_t>(bases.find(base)); });
  }
  std::vector<int8_t> matrix(25, kMismatch);
  for (size_t code = 0; code < 5; code++) matrix[6 * code] = kMatch;
  const int flags = KSW_EZ_APPROX_MAX | (work.path ? 0 : KSW_EZ_SCORE_ONLY);
  ksw_extz_t result{};
  long sum = 0;
  for (const auto &[i, j] : work.pairs) {
    ksw_extz2_sse(nullptr, codes[i].size(), codes[i].data(), codes[j].size(), codes[j].data(), 5, matrix.data(),
                  kDnaOpen - kDnaExtend, kDnaExtend, -1, -1, 0, flags, &result);
    sum += result.score;
  }
  return sum;
}

long with_wfa(const Workload &work) {
  using Aligner = wfa::WFAligner;
  const auto memory = work.tool == "biwfa" ? Aligner::MemoryUltralow : Aligner::MemoryHigh;
  const bool edit = work.measure == "edit";
  // WFA takes penalties, so each residue is charged half a match in advance.
  const int mismatch = kMatch - kMismatch, open = kDnaOpen - kDnaExtend, extend = kDnaExtend + kMatch / 2;
  wfa::WFAlignerGapAffine affine(mismatch, open, extend, Aligner::Alignment, memory);
  wfa::WFAlignerEdit unit(Aligner::Alignment, memory);
  Aligner &aligner = edit ? static_cast<Aligner &>(unit) : affine;
  aligner.setHeuristicNone();
  long sum = 0;
  for (const auto &[i, j] : work.pairs) {
    const std::string &query = work.sequences[i], &target = work.sequences[j];
    aligner.alignEnd2End(query.c_str(), query.size(), target.c_str(), target.size());
    const std::string path = aligner.getAlignmentCigar();
    for (size_t at = 0; at < path.size(); at++) {
      const bool goes_on = at > 0 && path[at - 1] == path[at];
      const int gap = goes_on ? -kDnaExtend : -kDnaOpen;
      sum += edit ? path[at] != 'M' : path[at] == 'M' ? kMatch : path[at] == 'X' ? kMismatch : gap;
    }
  }
  return sum;
}

long with_edlib(const Workload &work) {
  EdlibAlignConfig config = edlibDefaultAlignConfig();
  config.task = work.path ? EDLIB_TASK_PATH : EDLIB_TASK_DISTANCE;
  long sum = 0;
  for (const auto &[i, j] : work.pairs) {
    const std::string &query = work.sequences[i], &target = work.sequences[j];
    const EdlibAlignResult result = edlibAlign(query.c_str(), query.size(), target.c_str(), target.size(), config);
    sum += result.editDistance;
    edlibFreeAlignResult(result);
  }
  return sum;
}

long with_seqan(const Workload &work) {
  std::vector<seqan::DnaString> dna(work.sequences.begin(), work.sequences.end());
  seqan::StringSet<seqan::DnaString, seqan::Dependent<>> queries, targets;
  for (const auto &[i, j] : work.pairs) {
    seqan::appendValue(queries, dna[i]);
    seqan::appendValue(targets, dna[j]);
  }
  const seqan::Score<int16_t, seqan::Simple> scoring(kMatch, kMismatch, -kDnaExtend, -kDnaOpen);
  const auto scores =
      seqan::globalAlignmentScore(seqan::ExecutionPolicy<seqan::Serial, seqan::Vectorial>(), queries, targets, scoring);
  return std::accumulate(seqan::begin(scores), seqan::end(scores), 0L);
}

}  // namespace

int main(int argc, char **argv) {
  const std::vector<std::string> arguments(argv, argv + argc);
  if (arguments.size() != 6) return 2;
  // Freed tables stay with the process, so that no tool pays for the same pages twice.
  mallopt(M_TRIM_THRESHOLD, -1);
  mallopt(M_MMAP_MAX, 0);

  Workload work{arguments[1], arguments[2], arguments[3] == "path", arguments[4] == "protein", {}, {}};
  for (std::string line; std::getline(std::cin, line);) work.sequences.push_back(line);
  const bool paired = arguments[5] == "paired";
  for (size_t i = 0; i < work.sequences.size(); i += paired ? 2 : 1) {
    for (size_t j = i + 1; j < (paired ? i + 2 : work.sequences.size()); j++) work.pairs.emplace_back(i, j);
  }

  auto *run = with_parasail;
  if (work.tool == "ksw2") run = with_ksw2;
  if (work.tool == "wfa" || work.tool == "biwfa") run = with_wfa;
  if (work.tool == "edlib") run = with_edlib;
  if (work.tool == "seqan") run = with_seqan;
  const auto start = std::chrono::steady_clock::now();
  const long sum = run(work);
  std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() << ' ' << sum << '\n';
}

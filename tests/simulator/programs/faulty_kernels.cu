// Small kernels, each with one fault that the simulator must find, and their mended twins.
// Usage: simulated_faulty_kernels NAME. It prints the first eight words of its buffer.
#include <cstdio>
#include <functional>
#include <map>
#include <string>

namespace {

constexpr int word_count = 64;

__global__ void write_at(int* words, int place) { words[place] = 1; }

__global__ void pass_between_lanes(int* words, bool is_fenced) {
  words[threadIdx.x] = static_cast<int>(threadIdx.x);
  if (is_fenced) __syncwarp();
  words[32 + threadIdx.x] = words[threadIdx.x ^ 1U];
}

__global__ void overwrite_after_vote(int* words, bool is_fenced) {
  const unsigned odd = __ballot_sync(~0U, (words[0] + threadIdx.x) % 2 != 0);
  if (is_fenced) __syncwarp();
  if (threadIdx.x == 0) words[0] = __popc(odd);
}

__global__ void pass_between_warps(int* words, bool is_fenced) {
  __shared__ int passed[word_count];
  passed[threadIdx.x] = static_cast<int>(threadIdx.x);
  is_fenced ? __syncthreads() : __syncwarp();
  words[threadIdx.x] = passed[threadIdx.x ^ 32U];
}

__global__ void read_a_count(int* words, bool is_fenced) {
  __shared__ int count;
  if (threadIdx.x == 0) count = 0;
  __syncthreads();
  atomicAdd(&count, 1);
  is_fenced ? __syncthreads() : __syncwarp();
  words[threadIdx.x] = count;
}

__global__ void meet_apart(int* words) {
  if (threadIdx.x < 32) {
    words[threadIdx.x] = __syncthreads_or(1);
  } else {
    __syncthreads();
  }
}

/// Each warp is busy while the other waits.
__global__ void take_turns(int* words) {
  for (unsigned turn = 0; turn < 2; ++turn) {
    for (int i = 0; i < 1000 && threadIdx.x == 32 * turn; ++i) atomicAdd(words, 1);
    __syncthreads();
  }
}

__global__ void fence_half(int* words) {
  words[threadIdx.x] = 1;
  __syncwarp(threadIdx.x < 16 ? 0xFFFFU : 0xFFFF0000U);
  words[32 + threadIdx.x] = words[threadIdx.x ^ 16U];
}

__global__ void overrun_shared(int* words, int place) {
  __shared__ int few[8];
  few[threadIdx.x] = 1;
  __syncwarp();
  words[threadIdx.x] = few[place];
}

__global__ void wait_apart(int* words) {
  if (threadIdx.x < 16) {
    words[threadIdx.x] = __shfl_sync(~0U, 1, 0);
  } else {
    __syncwarp();
  }
}

__global__ void note_order(int* words) {
  if (threadIdx.x % 32 == 0) words[atomicAdd(&words[63], 1)] = 2 * blockIdx.x + threadIdx.x / 32;
}

/// One instruction of each kind that the report counts, and two loads.
__global__ void mix_kinds(int* words) {
  __shared__ int word;
  int first = 0;
  int second = 0;
  double sum = 1;
  asm volatile("ld.global.u32 %0, [%1];" : "=r"(first) : "l"(__cvta_generic_to_global(words)));
  asm volatile("ld.u32 %0, [%1];" : "=r"(second) : "l"(words));
  asm volatile("st.shared.u32 [%0], %1;" ::"l"(__cvta_generic_to_shared(&word)),
               "r"(first + second));
  asm volatile("add.f64 %0, %0, %0;" : "+d"(sum));
}

__global__ void unknown_instruction() { asm volatile("pmevent 1;"); }

}  // namespace

int main(int count, char** arguments) {
  int* words = nullptr;
  int host[8] = {};
  cudaMalloc(&words, word_count * sizeof(int));
  const std::map<std::string, std::function<void()>> cases{
      {"in-bounds", [&] { write_at<<<1, 1>>>(words, word_count - 1); }},
      {"out-of-bounds", [&] { write_at<<<1, 1>>>(words, word_count); }},
      {"shared-out-of-bounds", [&] { overrun_shared<<<1, 8>>>(words, 8); }},
      {"misaligned",
       [&] { write_at<<<1, 1>>>(reinterpret_cast<int*>(reinterpret_cast<char*>(words) + 2), 0); }},
      {"host-pointer", [&] { write_at<<<1, 1>>>(host, 0); }},
      {"host-reads-device", [&] { host[0] = *static_cast<volatile int*>(words); }},
      {"freed", [&] { cudaFree(words), write_at<<<1, 1>>>(words, 0); }},
      {"wrong-direction", [&] { cudaMemcpy(words, host, 4, cudaMemcpyDeviceToHost); }},
      {"lanes-race", [&] { pass_between_lanes<<<1, 32>>>(words, false); }},
      {"lanes-fenced", [&] { pass_between_lanes<<<1, 32>>>(words, true); }},
      {"vote-race", [&] { overwrite_after_vote<<<1, 32>>>(words, false); }},
      {"vote-fenced", [&] { overwrite_after_vote<<<1, 32>>>(words, true); }},
      {"half-fenced", [&] { fence_half<<<1, 32>>>(words); }},
      {"warps-race", [&] { pass_between_warps<<<1, 64>>>(words, false); }},
      {"warps-fenced", [&] { pass_between_warps<<<1, 64>>>(words, true); }},
      {"atomic-race", [&] { read_a_count<<<1, 64>>>(words, false); }},
      {"atomic-fenced", [&] { read_a_count<<<1, 64>>>(words, true); }},
      {"barriers-apart", [&] { meet_apart<<<1, 64>>>(words); }},
      {"turns", [&] { take_turns<<<1, 64>>>(words); }},
      {"blocks-race", [&] { write_at<<<2, 1>>>(words, 0); }},
      {"wait-apart", [&] { wait_apart<<<1, 32>>>(words); }},
      {"unknown-instruction", [&] { unknown_instruction<<<1, 1>>>(); }},
      {"mix", [&] { mix_kinds<<<3, 1>>>(words); }},
      {"order", [&] { cudaMemsetAsync(words + 63, 0, 4), note_order<<<4, 64>>>(words); }},
      {"junk", [] {}}};
  cases.at(count > 1 ? arguments[1] : "")();
  cudaMemcpy(host, words, sizeof(host), cudaMemcpyDeviceToHost);
  for (const int word : host) std::printf("%d\n", word);
}

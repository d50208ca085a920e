// The calls of the CUDA runtime that spancover, Thrust and CUB make. Linked before the real
// runtime, they take its place. One host thread may use them at a time.
#include <cuda_runtime_api.h>

#include <cstdio>
#include <cstring>
#include <utility>

#include "simulator/card.hpp"
#include "simulator/fault.hpp"

namespace spancover::simulator {
namespace {

constexpr int fault_status = 70;
constexpr int architecture = 75;
constexpr int threads_per_processor = 1024;
constexpr int stack_bytes = 4096;  // What every kernel is said to take for each thread.

cudaError_t last_error = cudaSuccess;
std::pair<dim3, dim3> next_shape;

cudaError_t fail(cudaError_t error) { return last_error = error; }

std::uint64_t address_of(const void* pointer) { return reinterpret_cast<std::uint64_t>(pointer); }
bool is_on_card(const void* pointer) { return window_of(address_of(pointer)) == global_window; }

/// A fault ends the process, so that no fallback in the product can hide it.
template <class F>
cudaError_t checked(F work) {
  if (!Card::get().belongs_to_this_process()) return fail(cudaErrorInitializationError);
  try {
    work(Card::get());
  } catch (const Fault& fault) {
    std::fprintf(stderr, "simulated GPU: %s\n", fault.what());
    std::_Exit(fault_status);
  }
  return cudaSuccess;
}

cudaError_t launch(const void* stub, dim3 grid, dim3 block, void** arguments) {
  if (grid.x == 0 || block.x == 0 || block.x > 1024) return fail(cudaErrorInvalidConfiguration);
  if (Card::get().has_defect("timeout") && Card::get().has_outlived_timeout()) {
    return fail(cudaErrorLaunchTimeout);
  }
  return checked([&](Card& card) {
    if (grid.y * grid.z * block.y * block.z != 1) throw Fault{"a launch in several dimensions"};
    card.launch(stub, {grid.x, block.x}, arguments);
  });
}

cudaError_t copy(void* to, const void* from, std::size_t size, cudaMemcpyKind kind) {
  return checked([&](Card& card) {
    const int direction = (is_on_card(to) ? 1 : 0) + (is_on_card(from) ? 2 : 0);
    if (kind != cudaMemcpyDefault && kind != direction)
      throw Fault{"a copy in the wrong direction"};
    if (direction != cudaMemcpyDeviceToDevice) {
      card.wait();
      card.count_copy(direction == cudaMemcpyDeviceToHost, size);
    }
    std::memmove(is_on_card(to) ? card.memory().at(address_of(to), size) : to,
                 is_on_card(from) ? card.memory().at(address_of(from), size) : from, size);
    const bool is_result = direction == cudaMemcpyDeviceToHost && size > 2048;
    if (is_result && card.has_defect("bit-flip")) *static_cast<char*>(to) ^= 1;
  });
}

}  // namespace
}  // namespace spancover::simulator

using namespace spancover::simulator;

// NOLINTBEGIN(readability-identifier-naming, performance-no-int-to-ptr): the runtime's own names.
extern "C" {

// ---- What nvcc's generated code calls

void** __cudaRegisterFatBinary(void* wrapper) {
  return Card::get().add_module(static_cast<void**>(wrapper)[1]);
}
void __cudaRegisterFatBinaryEnd(void** /*module*/) {}
void __cudaUnregisterFatBinary(void** /*module*/) {}
void __cudaRegisterVar() {}
char __cudaInitModule(void** /*module*/) { return 1; }

void __cudaRegisterFunction(void** module, const char* stub, char* /*symbol*/, const char* name) {
  Card::get().add_kernel(module, stub, name);
}

unsigned __cudaPushCallConfiguration(dim3 grid, dim3 block, std::size_t /*shared*/,
                                     void* /*stream*/) {
  next_shape = {grid, block};
  return 0;
}

cudaError_t __cudaPopCallConfiguration(dim3* grid, dim3* block, std::size_t* shared,
                                       void** stream) {
  std::tie(*grid, *block) = next_shape;
  *shared = 0;
  *stream = nullptr;
  return cudaSuccess;
}

cudaError_t __cudaGetKernel(const void** kernel, const void* stub) {
  *kernel = stub;
  return cudaSuccess;
}

cudaError_t __cudaLaunchKernel(const void* kernel, dim3 grid, dim3 block, void** arguments) {
  return launch(kernel, grid, block, arguments);
}

// ---- Launches and waits

cudaError_t cudaLaunchKernel(const void* stub, dim3 grid, dim3 block, void** arguments,
                             std::size_t /*shared*/, cudaStream_t /*stream*/) {
  return launch(stub, grid, block, arguments);
}

cudaError_t cudaLaunchKernelExC(const cudaLaunchConfig_t* shape, const void* stub,
                                void** arguments) {
  return launch(stub, shape->gridDim, shape->blockDim, arguments);
}

cudaError_t cudaDeviceSynchronize() {
  return checked([](Card& card) { card.wait(); });
}
cudaError_t cudaStreamSynchronize(cudaStream_t /*stream*/) { return cudaDeviceSynchronize(); }

// ---- Memory

cudaError_t cudaMalloc(void** pointer, std::size_t size) {
  if (Card::get().has_defect("broken")) return fail(cudaErrorECCUncorrectable);
  *pointer = reinterpret_cast<void*>(Card::get().memory().allocate(size, Card::get().junk()));
  return *pointer != nullptr ? cudaSuccess : fail(cudaErrorMemoryAllocation);
}

cudaError_t cudaFree(void* pointer) {
  if (pointer == nullptr) return cudaSuccess;
  return checked([&](Card& card) {
    card.wait();
    card.memory().release(address_of(pointer));
  });
}

cudaError_t cudaMemcpy(void* to, const void* from, std::size_t size, cudaMemcpyKind kind) {
  return copy(to, from, size, kind);
}

cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t size, cudaMemcpyKind kind,
                            cudaStream_t /*stream*/) {
  return copy(to, from, size, kind);
}

cudaError_t cudaMemsetAsync(void* to, int value, std::size_t size, cudaStream_t /*stream*/) {
  return checked(
      [&](Card& card) { std::memset(card.memory().at(address_of(to), size), value, size); });
}

cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total) {
  *total = Card::get().memory().capacity();
  *free = *total - Card::get().memory().used();
  return cudaSuccess;
}

cudaError_t cudaPointerGetAttributes(cudaPointerAttributes* attributes, const void* pointer) {
  *attributes = {};
  attributes->type = is_on_card(pointer) ? cudaMemoryTypeDevice : cudaMemoryTypeUnregistered;
  return cudaSuccess;
}

// ---- What the card is

cudaError_t cudaGetDeviceCount(int* count) {
  if (!Card::get().belongs_to_this_process()) return fail(cudaErrorInitializationError);
  if (Card::get().has_defect("old-driver")) return fail(cudaErrorInsufficientDriver);
  *count = 1;
  return cudaSuccess;
}

cudaError_t cudaDriverGetVersion(int* version) {
  *version = Card::get().has_defect("old-driver") ? 11040 : CUDART_VERSION;
  return cudaSuccess;
}

cudaError_t cudaGetDevice(int* device) {
  *device = 0;
  return cudaSuccess;
}
cudaError_t cudaSetDevice(int /*device*/) { return cudaSuccess; }

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int /*device*/) {
  *properties = {};
  std::snprintf(properties->name, sizeof(properties->name), "Simulated card");
  const int claimed = Card::get().has_defect("old-card")   ? 61
                      : Card::get().has_defect("new-card") ? 990
                                                           : architecture;
  properties->major = claimed / 10;
  properties->minor = claimed % 10;
  properties->multiProcessorCount = Card::get().processor_count();
  properties->totalGlobalMem = Card::get().memory().capacity();
  return cudaSuccess;
}

cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr attribute, int /*device*/) {
  return checked([&](Card& card) {
    const std::map<cudaDeviceAttr, int> known{
        {cudaDevAttrMultiProcessorCount, card.processor_count()},
        {cudaDevAttrComputeCapabilityMajor, architecture / 10},
        {cudaDevAttrComputeCapabilityMinor, architecture % 10},
        {cudaDevAttrMaxThreadsPerMultiProcessor, threads_per_processor},
        {cudaDevAttrKernelExecTimeout, card.has_defect("display") ? 1 : 0},
        {cudaDevAttrMaxGridDimX, std::numeric_limits<int>::max()},
        {cudaDevAttrMaxSharedMemoryPerBlock, 48 << 10}};
    if (!known.contains(attribute)) throw Fault{"unknown attribute " + std::to_string(attribute)};
    *value = known.at(attribute);
  });
}

cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* attributes, const void* /*stub*/) {
  if (Card::get().has_defect("old-card")) return fail(cudaErrorNoKernelImageForDevice);
  *attributes = {};
  attributes->ptxVersion = attributes->binaryVersion = architecture;
  attributes->maxThreadsPerBlock = 1024;
  attributes->localSizeBytes = stack_bytes;
  return cudaSuccess;
}

cudaError_t cudaOccupancyMaxActiveBlocksPerMultiprocessorWithFlags(
    int* blocks, const void* /*stub*/, int threads, std::size_t /*shared*/, unsigned /*flags*/) {
  *blocks = std::max(1, 512 / threads);  // As for 128 registers.
  return cudaSuccess;
}

// ---- Errors

cudaError_t cudaGetLastError() { return std::exchange(last_error, cudaSuccess); }
cudaError_t cudaPeekAtLastError() { return last_error; }
const char* cudaGetErrorName(cudaError_t error) { return cudaGetErrorString(error); }

const char* cudaGetErrorString(cudaError_t error) {
  switch (error) {
    case cudaErrorMemoryAllocation:
      return "out of memory";
    case cudaErrorInitializationError:
      return "initialization error";
    case cudaErrorECCUncorrectable:
      return "uncorrectable ECC error";
    case cudaErrorLaunchTimeout:
      return "the launch timed out";
    case cudaErrorInsufficientDriver:
      return "the driver is too old";
    case cudaErrorNoKernelImageForDevice:
      return "no kernel image for the device";
    default:
      return "invalid configuration";
  }
}

}  // extern "C"
// NOLINTEND(readability-identifier-naming, performance-no-int-to-ptr)

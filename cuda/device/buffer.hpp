#pragma once

#include "backend.hpp"
// backend.hpp chooses Thrust's system, so it comes first.
#include <thrust/copy.h>
#include <thrust/device_free.h>
#include <thrust/device_malloc.h>
#include <thrust/device_ptr.h>
#include <thrust/fill.h>

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <spancover/detail/huge_pages.hpp>
#include <type_traits>
#include <utility>
#include <vector>

#include "tally.hpp"

namespace spancover::SPANCOVER_BACKEND {

template <class T>
class Buffer;

/// What functors hold in place of a pointer. Only a Buffer makes one, so a host pointer, which
/// would work on TBB and crash on a GPU, does not compile.
template <class T>
class View {
 public:
  View() = default;

  SPANCOVER_HD T& operator[](Count i) const { return data_[i]; }
  [[nodiscard]] SPANCOVER_HD View from(Count first) const { return View{data_ + first}; }

 private:
  friend class Buffer<T>;
  SPANCOVER_HD explicit View(T* data) : data_{data} {}

  T* data_ = nullptr;
};

/// Uninitialised device memory that keeps its allocation when it shrinks.
template <class T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Buffer() = default;
  explicit Buffer(Count size) { reset(size); }
  Buffer(Count size, T value) : Buffer{size} { fill(value); }
  explicit Buffer(std::span<const T> host) : Buffer{std::ssize(host)} {
    if (size_ == 0) return;
    tally().wait();
    copy(host.data(), size_, data_);
  }

  /// Uses memory that is already on this back end's device, without owning it.
  static Buffer borrow(T* device_memory, Count size) {
    Buffer buffer;
    buffer.data_ = device_memory;
    buffer.size_ = size;
    return buffer;
  }

  /// Changes the size. The content is lost unless the allocation is large enough.
  void reset(Count size) {
    if (size > capacity_) {
      // Aligned to a warp's transaction, which is also a whole number of cache lines.
      constexpr std::size_t alignment = 128;
      const std::size_t bytes = static_cast<std::size_t>(size) * sizeof(T);
      std::size_t room = bytes + alignment;
      storage_.reset();
      capacity_ = 0;
      storage_ = Storage{allocate(room), Free{Count(room)}};
      tally().hold(storage_.get_deleter().bytes);
      void* start = storage_.get();
      data_ = static_cast<T*>(std::align(alignment, bytes, start, room));
      capacity_ = size;
#ifndef __CUDACC__
      detail::ask_for_huge_pages(start, bytes);
#endif
    }
    size_ = size;
  }

  /// Makes room for at least `size` items, and keeps the first `kept`.
  void grow(Count size, Count kept = 0) {
    if (size <= capacity_) return reset(capacity_);
    if (kept == 0) return reset(size + size / 4);
    Buffer larger{size + size / 4};
#ifdef __CUDACC__
    check(cudaMemcpyAsync(larger.data_, data_, kept * sizeof(T), cudaMemcpyDeviceToDevice));
#else
    copy(data_, kept, larger.data_);
#endif
    *this = std::move(larger);
  }

  /// The content is of no more use. On a CPU, only what is written after this takes memory.
  void discard() const {
#ifndef __CUDACC__
    detail::give_back_pages(data_, static_cast<std::size_t>(capacity_) * sizeof(T));
#endif
  }

  void fill(T value) {
#ifdef __CUDACC__
    thrust::fill(begin(), begin() + size_, value);
#else
    std::fill_n(data_, size_, value);
#endif
  }

  [[nodiscard]] Count size() const { return size_; }
  [[nodiscard]] View<T> view() const { return View<T>{data_}; }
  [[nodiscard]] thrust::device_ptr<T> begin() const { return thrust::device_ptr<T>{data_}; }

  [[nodiscard]] T read(Count i) const {
    T value{};
    tally().wait();
    copy(data_ + i, 1, &value);
    return value;
  }

  [[nodiscard]] std::vector<T> download() const { return download(size_); }

  [[nodiscard]] std::vector<T> download(Count count) const {
    std::vector<T> host(static_cast<std::size_t>(count));
    tally().wait();
    copy(data_, count, host.data());
    return host;
  }

 private:
  static void copy(const T* from, Count count, T* to) {
#ifdef __CUDACC__
    if (count > 0) check(cudaMemcpy(to, from, count * sizeof(T), cudaMemcpyDefault));
#else
    std::copy_n(from, count, to);
#endif
  }

  static std::byte* allocate(std::size_t bytes) {
#ifdef __CUDACC__
    std::byte* memory = nullptr;
    check(cudaMalloc(&memory, bytes));  // Thrust's would call any failure a lack of memory.
#else
    std::byte* memory = thrust::device_malloc<std::byte>(bytes).get();
    if (memory == nullptr) throw std::bad_alloc{};
#endif
    return memory;
  }

  struct Free {
    Count bytes;

    void operator()(std::byte* memory) const noexcept {
      tally().wait();
      tally().hold(-bytes);
#ifdef __CUDACC__
      cudaFree(memory);  // Thrust's would throw once the device has failed.
#else
      thrust::device_free(thrust::device_ptr<std::byte>{memory});
#endif
    }
  };
  using Storage = std::unique_ptr<std::byte, Free>;

  Storage storage_;
  T* data_ = nullptr;
  Count size_ = 0;
  Count capacity_ = 0;
};

}  // namespace spancover::SPANCOVER_BACKEND

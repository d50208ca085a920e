#pragma once

#include <stdexcept>

namespace spancover {

/// Base of everything the library throws, apart from `std::bad_alloc`.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A bad argument or file. The message names the file, the place and the cause.
class InputError : public Error {
 public:
  using Error::Error;
};

/// A limit was reached, the disk is full, or the device failed.
class ResourceError : public Error {
 public:
  using Error::Error;
};

/// The GPU failed, is full, or cannot be used.
class DeviceError : public ResourceError {
 public:
  using ResourceError::ResourceError;
};

/// The progress callback asked to stop.
class Cancelled : public Error {
 public:
  Cancelled() : Error{"cancelled"} {}
};

}  // namespace spancover

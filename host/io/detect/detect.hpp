#pragma once

#include <string>
#include <string_view>

namespace spancover::io {

/// The name of the format that the content shows, or else the extension. Decodes text in place.
/// Throws InputError for a format that is known and not read.
std::string detect_format(std::string& bytes, std::string_view extension);

/// These throw InputError, with its name, for a format that is known and not read.
void refuse_foreign_bytes(std::string_view bytes);
void refuse_foreign_text(std::string_view text, std::string_view extension);

}  // namespace spancover::io

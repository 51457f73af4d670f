// Text as people have it, turned into UTF-8 with LF line ends. Line N stays line N.
#pragma once

#include <string>
#include <string_view>

namespace nibproof {

/// For any text file. Reads UTF-8, UTF-16 and UTF-32 with or without a byte-order mark, and
/// Windows-1252 (so Latin-1); LF, CR and CRLF. No-break and other wide spaces become blanks,
/// zero-width ones go, and so does a trailing Ctrl-Z or run of NULs.
std::string decodeText(std::string bytes);

/// The same, and the Apple II's own forms: text with bit 7 set, and tokenised S-C source, whose
/// lines get their numbers in front.
std::string decodeSource(std::string bytes);

/// Whether decoded text has control characters that no source has.
bool looksBinary(std::string_view decoded);

} // namespace nibproof

// The layout of a WOZ file, for its reader and its writer.
#pragma once

#include "verifier/media/image_formats.h"

namespace nibproof::media::image::woz {

/// After "WOZ1" or "WOZ2": bytes that a 7-bit or text-mode transfer would change.
constexpr std::string_view kGuard = "\xFF\n\r\n";
constexpr Number kCrc{8, 4};
constexpr size_t kHeaderBytes = 12;

constexpr size_t kIdBytes = 4;
constexpr Number kChunkSize{4, 4};
constexpr size_t kChunkHeaderBytes = 8;

// INFO. The fields from kSides on came with version 2, and those for flux with version 3.
constexpr size_t kInfoBytes = 60;
constexpr Number kVersion{0, 1};
constexpr Number kDiskType{1, 1};
constexpr Number kProtected{2, 1};
constexpr size_t kCreator = 5;
constexpr Number kSides{37, 1};
constexpr Number kCellTime{39, 1};
constexpr Number kLargestTrack{44, 2};
constexpr Number kFluxBlock{46, 2};
constexpr Number kLargestFluxTrack{48, 2};
constexpr unsigned kFiveInchType = 1;
constexpr unsigned kThreeInchType = 2;

/// In TMAP and FLUX, which have a record number for each position.
constexpr uint8_t kNoRecord = 0xFF;

// TRKS of WOZ2: a table of 160 entries, then the tracks in blocks of the file.
constexpr size_t kRecords = 160;
constexpr size_t kEntryBytes = 8;
constexpr Number kFirstBlock{0, 2};
constexpr Number kBlockCount{2, 2};
constexpr Number kLength{4, 4}; ///< In bits, or in bytes for flux.

} // namespace nibproof::media::image::woz

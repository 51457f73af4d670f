#include "verifier/model/services.h"

#include <algorithm>

namespace nibproof {
namespace {

using Memory = Service::Memory;

constexpr Service leaves(uint16_t address, std::string_view name) {
  return {address, name, "", Memory::None, false};
}

constexpr Service kServices[] = {
    {0xBF00, "ProDOS's MLI", "XY", Memory::ProDos, true, 3},
    leaves(0xBE00, "BASIC.SYSTEM's warm start"),
    // DOS 3.3's vectors in page 3.
    leaves(0x03D0, "DOS's warm start"),
    leaves(0x03D3, "DOS's cold start"),
    {0x03D6, "DOS's file manager", "", Memory::Any},
    {0x03D9, "DOS's RWTS", "", Memory::Rwts},
    {0x03DC, "DOS's call that finds the file manager's parameters", "X", Memory::None},
    {0x03E3, "DOS's call that finds the IOB", "X", Memory::None},
    {0x03EA, "DOS's call that reconnects it", ""},
    // The Monitor. Its text output and WAIT are in monitor.h, since the machine runs them.
    {0xFB2F, "INIT", "X"},
    {0xFB39, "SETTXT", "X"},
    {0xFB40, "SETGR", "X"},
    {0xFB5B, "TABV", "XY"},
    {0xFBC1, "BASCALC", "XY"},
    {0xFBDD, "BELL1", "X"},
    {0xFC22, "VTAB", "XY"},
    {0xFC24, "VTABZ", "XY"},
    {0xFC42, "CLREOP", "X"},
    {0xFC62, "CR", "X"},
    {0xFC66, "LF", "X"},
    {0xFC70, "SCROLL", "X"},
    {0xFC9C, "CLREOL", "X"},
    {0xFC9E, "CLEOLZ", "X"},
    {0xFD0C, "RDKEY", "X"},
    {0xFD1B, "KEYIN", "X"},
    {0xFD35, "RDCHAR", "X"},
    {0xFD67, "GETLNZ", ""},
    {0xFD6A, "GETLN", ""},
    {0xFD6F, "GETLN1", ""},
    {0xFD8B, "CROUT1", "X"},
    {0xFE1F, "IDROUTINE", "", Memory::None},
    {0xFE80, "SETINV", "AX"},
    {0xFE84, "SETNORM", "AX"},
    {0xFE89, "SETKBD", ""},
    {0xFE93, "SETVID", ""},
    {0xFF3F, "RESTORE", ""},
    {0xFF4A, "SAVE", "Y"},
    leaves(0xFA62, "RESET"),
    leaves(0xFAA6, "PWRUP"),
    leaves(0xFF59, "OLDRST"),
    leaves(0xFF65, "MON"),
    leaves(0xFF69, "MONZ"),
    // Applesoft.
    {0x00B1, "CHRGET", "XY", Memory::Applesoft},
    {0x00B7, "CHRGOT", "XY", Memory::None},
    {0xDB3A, "STROUT", "", Memory::Applesoft},
    {0xDB5C, "OUTDO", "XY", Memory::Applesoft},
    {0xDD67, "FRMNUM", "", Memory::Applesoft},
    {0xDD7B, "FRMEVL", "", Memory::Applesoft},
    {0xDEBE, "CHKCOM", "X", Memory::Applesoft},
    {0xDFE3, "PTRGET", "", Memory::Applesoft},
    {0xE6F8, "GETBYT", "", Memory::Applesoft},
    {0xE74C, "COMBYTE", "", Memory::Applesoft},
    {0xE752, "GETADR", "", Memory::Applesoft},
    {0xED24, "LINPRT", "", Memory::Applesoft},
    leaves(0xD412, "Applesoft's ERROR"),
    leaves(0xE000, "BASIC's cold start"),
    leaves(0xE003, "BASIC's warm start"),
};

constexpr MliCommand kMliCommands[] = {
    {0x40, 1, 2},          // ALLOC_INTERRUPT
    {0x41},                // DEALLOC_INTERRUPT
    {0x80, 0, 0, 2, 512},  // READ_BLOCK
    {0x81},                // WRITE_BLOCK
    {0x82},                // GET_TIME
    {0xC0},                // CREATE
    {0xC1},                // DESTROY
    {0xC2},                // RENAME
    {0xC3},                // SET_FILE_INFO
    {0xC4, 3, 18},         // GET_FILE_INFO
    {0xC5, 0, 0, 2, 256},  // ON_LINE
    {0xC6},                // SET_PREFIX
    {0xC7, 0, 0, 1, 65},   // GET_PREFIX
    {0xC8, 5, 6, 3, 1024}, // OPEN
    {0xC9},                // NEWLINE
    {0xCA, 6, 8, 2},       // READ
    {0xCB, 6, 8},          // WRITE
    {0xCC},                // CLOSE
    {0xCD},                // FLUSH
    {0xCE},                // SET_MARK
    {0xCF, 2, 5},          // GET_MARK
    {0xD0},                // SET_EOF
    {0xD1, 2, 5},          // GET_EOF
    {0xD2, 0, 0, 2, 1024}, // SET_BUF
    {0xD3, 2, 4},          // GET_BUF
};

} // namespace

const Service* findService(uint16_t address) {
  const auto* found = std::find_if(std::begin(kServices), std::end(kServices),
                                   [&](const Service& row) { return row.address == address; });
  return found != std::end(kServices) ? found : nullptr;
}

const MliCommand* findMliCommand(uint8_t number) {
  const auto* found = std::find_if(std::begin(kMliCommands), std::end(kMliCommands),
                                   [&](const MliCommand& row) { return row.number == number; });
  return found != std::end(kMliCommands) ? found : nullptr;
}

} // namespace nibproof

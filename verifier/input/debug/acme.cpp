// ACME's report: each source line after its number, its load address and its first eight bytes.
//
//     ; ******** Source: writer.a
//          9  0801 9d8dc0             .loop sta Q6H,x
#include "verifier/input/debug/readers.h"

#include <llvm/ADT/StringExtras.h>

#include <llvm/ADT/STLExtras.h>
#include <map>

namespace nibproof::input {

using llvm::StringRef;

namespace {

constexpr StringRef kAcmeHeading = "; ******** Source: ";

class AcmeReader {
public:
  explicit AcmeReader(const DebugFile& file) : file_(file) {
    info_.path = file.path;
    info_.syntax = ForeignSyntax::Acme;
    info_.offsetsAreAddresses = true;
  }

  DebugInfo read() {
    for (StringRef rest = file_.text; !rest.empty(); rest = rest.split('\n').second)
      if (StringRef line = rest.split('\n').first; line.consume_front(kAcmeHeading))
        enter(line);
      else if (!info_.files.empty())
        readLine(line);
    // The report's own text is the one that made the binary. It lacks only the lines that include a file.
    for (size_t index = 0; index < texts_.size(); ++index) {
      checkUnlisted(index);
      std::string& text = info_.files[index].text;
      text.clear();
      for (StringRef line : texts_[index])
        text.append(line).push_back('\n');
    }
    return std::move(info_);
  }

private:
  void enter(StringRef name) {
    const auto [known, isNew] = indexOf_.try_emplace(name, info_.files.size());
    current_ = known->second;
    if (!isNew)
      return;
    info_.files.push_back(file_.findSource(name));
    texts_.emplace_back();
  }

  void refuse(SourceLoc loc, const char* what) {
    if (info_.ok())
      info_.report(Diagnostic::Level::Error, loc,
                   std::string("cannot tell where the code after this runs; put the ") + what +
                       " on a line of its own");
  }

  /// A line that includes a file is not in the report, and so neither are its braces.
  void checkUnlisted(uint32_t file) {
    StringRef rest = info_.files[file].text;
    for (uint32_t number = 1; number <= texts_[file].size() && !rest.empty();
         ++number, rest = rest.split('\n').second) {
      const ForeignLine line(rest.split('\n').first, info_.syntax);
      const std::string braces = line.braces();
      const bool unbalanced = 2 * static_cast<size_t>(llvm::count(braces, '{')) != braces.size();
      if (ForeignLine(texts_[file][number - 1], info_.syntax).code.empty() &&
          (line.code.contains_insensitive("!source") || line.code.contains_insensitive("!src")) &&
          (line.code.contains_insensitive("!pseudopc") || (unbalanced && info_.stretches.size() > 1)))
        refuse({file, number}, "!source");
    }
  }

  void readLine(StringRef line) {
    constexpr size_t kAddressColumn = 8, kBytesColumn = 13, kTextColumn = 32;
    uint32_t number = 0;
    if (line.take_front(kAddressColumn).trim().getAsInteger(10, number) || number == 0 ||
        number > file_.text.size())
      return;
    const StringRef text = line.substr(kTextColumn);
    std::vector<StringRef>& lines = texts_[current_];
    lines.resize(std::max<size_t>(lines.size(), number));
    lines[number - 1] = text;

    const ForeignLine parts(text, info_.syntax);
    bool relocates = parts.is({"!pseudopc"});
    if (parts.operand.contains_insensitive("!pseudopc"))
      refuse({current_, number}, "!pseudopc");
    uint32_t stretch = open_.back();
    for (char brace : parts.braces())
      if (brace == '{' && std::exchange(relocates, false)) {
        open_.push_back(stretch = info_.stretches.size());
        info_.stretches.push_back({{current_, number}});
      } else if (brace == '{') {
        open_.push_back(open_.back());
      } else if (open_.size() > 1) {
        open_.pop_back();
      }

    uint32_t address = 0;
    std::string bytes;
    const StringRef column = line.slice(kBytesColumn, kTextColumn);
    if (line.slice(kAddressColumn, kBytesColumn).trim().getAsInteger(16, address) ||
        !llvm::tryGetFromHex(column.take_while(llvm::isHexDigit), bytes) || bytes.empty())
      return;
    info_.emissions.push_back({.offset = address,
                               .address = address,
                               .size = static_cast<uint32_t>(bytes.size()),
                               .stretch = stretch,
                               .loc = {current_, number},
                               .text = text.str(),
                               .cutShort = column.contains("..."),
                               .shown = {bytes.begin(), bytes.end()}});
  }

  const DebugFile& file_;
  DebugInfo info_;
  std::map<StringRef, uint32_t> indexOf_;
  std::vector<std::vector<StringRef>> texts_;
  uint32_t current_ = 0;
  std::vector<uint32_t> open_ = {0}; ///< The stretch within each open brace.
};

} // namespace

bool isAcmeReport(StringRef text) { return text.ltrim().startswith(kAcmeHeading); }

DebugInfo readAcmeReport(const DebugFile& file) { return AcmeReader(file).read(); }

} // namespace nibproof::input

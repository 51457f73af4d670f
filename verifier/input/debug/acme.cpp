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
    lastListed_.push_back(0);
    std::vector<std::string>& source = sources_.emplace_back();
    for (StringRef rest = info_.files.back().text; !rest.empty(); rest = rest.split('\n').second)
      source.push_back(rest.split('\n').first.str());
  }

  void refuse(SourceLoc loc, const std::string& remedy) {
    if (info_.ok())
      info_.report(Diagnostic::Level::Error, loc, "cannot tell where the code near this runs; " + remedy);
  }

  /// Of a line that includes a file, the report has only what follows the file's name. This takes the rest of
  /// such lines, up to line `number`, from the source.
  void readUnlisted(uint32_t number, StringRef listed) {
    const std::vector<std::string>& source = sources_[current_];
    const uint32_t last = std::exchange(lastListed_[current_], number);
    for (uint32_t at = last < number ? last + 1 : 1; at <= number && at <= source.size(); ++at) {
      StringRef code = ForeignLine(source[at - 1], info_.syntax).code;
      if ((at == number && !code.consume_back(listed.trim())) ||
          (!code.contains_insensitive("!source") && !code.contains_insensitive("!src")))
        continue;
      const uint32_t before = open_.back();
      followBraces(ForeignLine(code, info_.syntax), {current_, at});
      if (code.contains_insensitive("!pseudopc") || open_.back() != before)
        refuse({current_, at}, "put the !source on a line of its own");
    }
  }

  /// Gives the stretch that the line's own bytes lie in.
  uint32_t followBraces(const ForeignLine& line, SourceLoc loc) {
    bool relocates = line.is({"!pseudopc"});
    uint32_t stretch = open_.back();
    for (char brace : line.braces())
      if (brace == '{' && std::exchange(relocates, false)) {
        open_.push_back(stretch = info_.stretches.size());
        info_.stretches.push_back({loc});
      } else if (brace == '{') {
        open_.push_back(open_.back());
      } else if (open_.size() > 1) {
        open_.pop_back();
      } else {
        refuse(loc, std::string("the report lacks the line that opens this block, and the source ") +
                        (sources_[current_].empty() ? "is not found" : "has changed"));
      }
    if (relocates)
      refuse(loc, "give the !pseudopc a block in braces");
    return stretch;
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
    readUnlisted(number, parts.code);
    if (parts.operand.contains_insensitive("!pseudopc"))
      refuse({current_, number}, "put the !pseudopc on a line of its own");
    const uint32_t stretch = followBraces(parts, {current_, number});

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
  std::vector<std::vector<StringRef>> texts_;     ///< Each file's lines as listed.
  std::vector<std::vector<std::string>> sources_; ///< And as the file has them, if it is found.
  std::vector<uint32_t> lastListed_;
  uint32_t current_ = 0;
  std::vector<uint32_t> open_ = {0}; ///< The stretch within each open brace.
};

} // namespace

bool isAcmeReport(StringRef text) { return text.ltrim().startswith(kAcmeHeading); }

DebugInfo readAcmeReport(const DebugFile& file) { return AcmeReader(file).read(); }

} // namespace nibproof::input

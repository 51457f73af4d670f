#include "verifier/input/pasted_listing.h"

#include "asm/isa/isa.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

namespace nibproof::input {
namespace {

using llvm::StringRef;

/// Whether the line's first word is an instruction or a common directive, and so no label.
bool startsWithOperation(StringRef line) {
  const std::string word = llvm::getToken(line).first.upper();
  for (unsigned op = 1; op < kOpCount; ++op)
    if (word == mnemonic(static_cast<Op>(op)))
      return true;
  return llvm::is_contained<std::initializer_list<StringRef>>({"ORG", "DFB", "DB", "DA", "DW", "DS", "HEX",
                                                               "ASC", "LST", "OBJ", "PUT", "USE", ".OR",
                                                               ".DA", ".HS", ".AS", ".BS"},
                                                              word);
}

/// Takes off the blanks that stand between the numbers and the column of labels.
std::string joinUnindented(const std::vector<StringRef>& lines) {
  size_t margin = StringRef::npos;
  size_t operations = StringRef::npos;
  for (StringRef line : lines) {
    size_t& least = startsWithOperation(line) ? operations : margin;
    least = std::min(least, line.find_first_not_of(" \t"));
  }
  std::string text;
  for (StringRef line : lines) {
    // A web page may have squeezed each run of blanks into one.
    const bool squeezed = operations <= margin && startsWithOperation(line);
    text +=
        (squeezed ? " " + line.ltrim() : line.substr(std::min(margin, line.find_first_not_of(" \t")))).str();
    text += '\n';
  }
  return text;
}

/// A line number, with the mark that Merlin gives the lines of a PUT file or EDASM those of a macro.
std::optional<uint32_t> lineNumberIn(StringRef word) {
  uint32_t number = 0;
  return word.ltrim('>').rtrim("+>").getAsInteger(10, number) ? std::nullopt : std::optional(number);
}

bool isHexByte(StringRef word) { return word.size() == 2 && llvm::all_of(word, llvm::isHexDigit); }

class ListingReader {
public:
  std::optional<PastedListing> read(StringRef text) {
    for (; !text.empty(); text = text.split('\n').second)
      sources_.push_back(readLine(text.split('\n').first));
    if (full_ == 0 || full_ + numbered_ <= others_)
      return std::nullopt;
    listing_.source = joinUnindented(sources_);
    return std::move(listing_);
  }

private:
  /// Takes "0300:", "0300-" or "00/0300:" off the front.
  static std::optional<uint32_t> takeAddress(StringRef& line) {
    StringRef rest = line.ltrim();
    const StringRef bank = rest.size() > 2 && rest[2] == '/' ? rest.take_front(2) : "";
    rest = rest.drop_front(bank.empty() ? 0 : 3);
    const StringRef digits = rest.take_while(llvm::isHexDigit);
    uint32_t address = 0;
    if ((digits.size() != 4 && digits.size() != 6) || rest.substr(digits.size()).find_first_of(":-") != 0 ||
        StringRef((bank + digits).str()).getAsInteger(16, address))
      return std::nullopt;
    line = rest.drop_front(digits.size() + 1);
    return address;
  }

  /// Gives the source on the line.
  StringRef readLine(StringRef line) {
    const std::optional<uint32_t> address = takeAddress(line);
    llvm::SmallVector<StringRef> words;
    llvm::SplitString(line, words);
    size_t count = 0;
    while (address && count < words.size() && isHexByte(words[count]) &&
           words[count].begin() - (count == 0 ? line.begin() : words[count - 1].end()) <= 1)
      ++count;
    // A number of two digits looks like one more byte, and so does DA or DB after it.
    size_t numberAt = count;
    const bool wordsFollow = count < words.size();
    if (wordsFollow && !lineNumberIn(words[count]) && !words[count].startswith("="))
      for (size_t index = count; index-- > 1;)
        if (lineNumberIn(words[index]) == last_ + 1 ||
            (numberAt == count && lineNumberIn(words[index]) > last_))
          numberAt = index;
    if (!wordsFollow && count > 2 && count <= 6 && lineNumberIn(words[count - 3]) == last_ + 1 &&
        (words[count - 2] == "DB" || words[count - 2] == "DA"))
      numberAt = count - 3;
    if (numberAt != 0 && address) {
      Segment& bytes = listing_.shown.emplace_back(Segment{*address});
      for (StringRef word : llvm::makeArrayRef(words).take_front(numberAt))
        bytes.bytes.push_back(llvm::hexFromNibbles(word[0], word[1]));
    }
    // The value of an equate or of a branch's target may come before the number.
    const bool shows = numberAt != 0;
    if (numberAt + 1 < words.size() && lineNumberIn(words[numberAt + 1]) &&
        (words[numberAt].startswith("=") ||
         (words[numberAt].size() == 4 && llvm::all_of(words[numberAt], llvm::isHexDigit))))
      ++numberAt;
    const std::optional<uint32_t> number =
        numberAt < words.size() ? lineNumberIn(words[numberAt]) : std::nullopt;
    if (!number) {
      others_ += words.empty() || (address && !wordsFollow) ? 0 : 1;
      return "";
    }
    last_ = *number;
    ++(shows && numberAt + 1 < words.size() ? full_ : numbered_);
    return line.substr(words[numberAt].end() - line.begin());
  }

  PastedListing listing_;
  std::vector<StringRef> sources_;
  uint32_t last_ = 0;
  size_t full_ = 0;
  size_t numbered_ = 0;
  size_t others_ = 0;
};

} // namespace

std::optional<PastedListing> readListing(StringRef text) { return ListingReader().read(text); }

std::optional<std::string> withoutLineNumbers(StringRef text) {
  std::vector<StringRef> lines;
  std::optional<uint32_t> last;
  for (; !text.empty(); text = text.split('\n').second) {
    const auto [word, rest] = llvm::getToken(text.split('\n').first);
    if (const std::optional<uint32_t> number = lineNumberIn(word.rtrim(':')); number > last)
      last = number;
    else if (!word.empty())
      return std::nullopt;
    lines.push_back(rest);
  }
  return last ? std::optional(joinUnindented(lines)) : std::nullopt;
}

} // namespace nibproof::input

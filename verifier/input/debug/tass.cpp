// 64tass's listing: the load address, the run address where it differs, the bytes and the source, in columns
// that its heading names. It has no line numbers to rely on, so each line is looked up in its source file.
//
//     ;Offset ;PC     ;Hex            ;Monitor        ;Source
//     .0835   d000    b9 0d 08        lda $080d,y     hi lda tab,y
#include "verifier/input/debug/readers.h"

#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringExtras.h>

#include <map>

namespace nibproof::input {

using llvm::StringRef;

namespace {

/// The listing's second line repeats the command.
unsigned tabSizeOf(StringRef listing) {
  constexpr unsigned kUsual = 8;
  constexpr unsigned kWidest = 64;
  StringRef flag =
      listing.ltrim().split('\n').second.split('\n').first.split("--tab-size").second.ltrim("= ");
  unsigned size = 0;
  return flag.consumeInteger(10, size) || size == 0 || size > kWidest ? kUsual : size;
}

std::string withoutTabs(StringRef line, unsigned tabSize) {
  std::string text;
  for (char c : line)
    text.append(c == '\t' ? tabSize - text.size() % tabSize : 1, c == '\t' ? ' ' : c);
  return text;
}

/// The same for a listed line as for its source.
std::string gistOf(StringRef line) {
  const ForeignLine parts(line, ForeignSyntax::Tass);
  std::string gist = (parts.op + parts.operand).str();
  llvm::erase_if(gist, llvm::isSpace);
  return gist;
}

/// The lines that a file may make bytes with, in order, each macro call standing for its body.
class TassOutline {
public:
  explicit TassOutline(const SourceLines& lines) : steps_(lines.size()), next_(lines.size()) {
    std::vector<std::vector<uint32_t>> outside(lines.size());
    for (size_t file = 0; file < lines.size(); ++file) {
      std::vector<StringRef>* body = nullptr;
      for (uint32_t index = 0; index < lines[file].size(); ++index) {
        const ForeignLine parts(lines[file][index], ForeignSyntax::Tass);
        if (parts.is({".macro", ".segment", ".function"}))
          body = &macros_[parts.label.lower()];
        else if (parts.is({".endm", ".endmacro", ".endsegment", ".endf", ".endfunction"}))
          body = nullptr;
        else if (body != nullptr)
          body->push_back(lines[file][index]);
        else
          outside[file].push_back(index + 1);
      }
    }
    for (size_t file = 0; file < lines.size(); ++file)
      for (uint32_t number : outside[file])
        add(file, number, lines[file][number - 1], 0);
  }

  /// The next line like this one or, in a loop, the nearest above.
  void locate(Emission& made) {
    const std::vector<Step>& steps = steps_[made.loc.file];
    size_t& next = next_[made.loc.file];
    const std::string gist = gistOf(made.text);
    const auto fits = [&](const Step& step) {
      const size_t parameter = step.gist.find('\\');
      return parameter == std::string::npos ? gist == step.gist
                                            : gist.starts_with(step.gist.substr(0, parameter));
    };
    size_t at = std::find_if(steps.begin() + next, steps.end(), fits) - steps.begin();
    // A loop's body comes again before anything that follows the loop.
    for (size_t end = next; end < std::min(at, steps.size()); ++end)
      if (llvm::is_contained<std::initializer_list<StringRef>>({".next", ".endfor", ".endrept", ".endwhile"},
                                                               steps[end].gist))
        for (size_t back = end; back-- > 0 && at > end && !steps[back].opensLoop;)
          at = fits(steps[back]) ? back : at;
    for (size_t back = next; at == steps.size() && back-- > 0;)
      at = fits(steps[back]) ? back : at;
    if (at == steps.size()) {
      made.loc.line = steps.empty() ? 0 : steps[std::min(next, steps.size() - 1)].line;
      made.fromMacro = true;
      return;
    }
    made.loc.line = steps[at].line;
    made.fromMacro = steps[at].inMacro;
    next = at + 1;
  }

private:
  struct Step {
    std::string gist;
    uint32_t line = 0;
    bool inMacro = false;
    bool opensLoop = false;
  };

  void add(size_t file, uint32_t number, StringRef line, unsigned depth) {
    constexpr unsigned kDeepest = 8;
    constexpr size_t kMostSteps = 1 << 18;
    const ForeignLine parts(line, ForeignSyntax::Tass);
    const auto macro = macros_.find(parts.op.ltrim("#.").lower());
    if (parts.op.empty() || ++work_ > kMostSteps)
      return;
    if (macro == macros_.end() || depth == kDeepest)
      return steps_[file].push_back(
          {gistOf(line), number, depth != 0, parts.is({".for", ".rept", ".bfor", ".brept", ".while"})});
    for (StringRef inner : macro->second)
      add(file, number, inner, depth + 1);
  }

  std::map<std::string, std::vector<StringRef>> macros_;
  std::vector<std::vector<Step>> steps_;
  std::vector<size_t> next_;
  size_t work_ = 0;
};

class TassReader {
public:
  explicit TassReader(const DebugFile& file) : file_(file) {
    info_.path = file.path;
    info_.syntax = ForeignSyntax::Tass;
    info_.offsetsAreAddresses = true;
  }

  DebugInfo read() {
    const unsigned tabSize = tabSizeOf(file_.text);
    for (StringRef rest = file_.text; !rest.empty(); rest = rest.split('\n').second) {
      ++number_;
      readLine(withoutTabs(rest.split('\n').first, tabSize));
    }
    const SourceLines lines = linesOf(info_.files);
    TassOutline outline(lines);
    const uint32_t listing = info_.files.size();
    for (Emission& made : info_.emissions)
      if (info_.files[made.loc.file].text.empty() || source_ == StringRef::npos)
        made.loc.file = listing;
      else
        outline.locate(made);
    if (llvm::any_of(info_.emissions, [&](const Emission& made) { return made.loc.file == listing; }))
      info_.files.push_back({file_.path, file_.text.str()});
    return std::move(info_);
  }

private:
  void readLine(StringRef line) {
    if (line.contains(";Offset") && line.contains(";Hex") && hex_ == StringRef::npos) {
      offset_ = line.find(";Offset");
      hex_ = line.find(";Hex");
      source_ = line.find(";Source");
    } else if (line.substr(offset_).startswith(";******") && line.contains("file: ")) {
      const std::string name = line.split("file: ").second.trim().str();
      const auto [known, isNew] = indexOf_.try_emplace(name, info_.files.size());
      current_ = known->second;
      if (isNew)
        info_.files.push_back(file_.findSource(name));
    } else if (hex_ != StringRef::npos && !info_.files.empty()) {
      readBytes(line);
    }
  }

  void readBytes(StringRef line) {
    auto [load, run] = llvm::getToken(line.slice(offset_, hex_));
    const bool isData = load.consume_front(">");
    uint32_t offset = 0;
    if ((!isData && !load.consume_front(".")) || load.getAsInteger(16, offset))
      return;
    Emission made{.offset = offset, .address = offset, .loc = {current_, number_}, .isData = isData};
    run.trim().getAsInteger(16, made.address);
    StringRef rest = line.substr(hex_);
    // The second line of a long row of data runs on through the other columns.
    const bool continues = isData && source_ != StringRef::npos && line.size() > source_ &&
                           line.substr(source_ - 2, 2) != "  " && line.size() - hex_ >= 3 * 8 &&
                           llvm::all_of(rest, [](char c) { return c == ' ' || llvm::isHexDigit(c); });
    for (uint8_t byte = 0; (continues || line.size() - rest.size() < source_) && rest.size() >= 2 &&
                           !rest.take_front(2).getAsInteger(16, byte) && rest.substr(2, 1).trim().empty();
         rest = rest.substr(3))
      made.shown.push_back(byte);
    made.size = made.shown.size();
    made.text = continues ? "" : line.substr(source_).str();
    made.cutShort = made.shown.empty() && isData;
    Emission* last = info_.emissions.empty() ? nullptr : &info_.emissions.back();
    if (isData && made.text.empty() && source_ != StringRef::npos && last != nullptr && last->isData) {
      if (!last->cutShort && last->offset + last->size == offset) {
        llvm::append_range(last->shown, made.shown);
        last->size += made.size;
      }
      last->cutShort |= made.cutShort || last->offset + last->size < offset;
    } else if (made.size != 0 || isData) {
      info_.emissions.push_back(std::move(made));
    }
  }

  const DebugFile& file_;
  DebugInfo info_;
  std::map<std::string, uint32_t> indexOf_;
  uint32_t current_ = 0;
  uint32_t number_ = 0;
  size_t offset_ = 0;
  size_t hex_ = StringRef::npos;
  size_t source_ = StringRef::npos;
};

} // namespace

bool isTassListing(StringRef text) { return text.ltrim().startswith("; 64tass "); }

DebugInfo readTassListing(const DebugFile& file) { return TassReader(file).read(); }

} // namespace nibproof::input

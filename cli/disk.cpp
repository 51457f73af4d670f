// nibproof disk new | show | convert | ls | get | put
#include "cli/disk_files.h"
#include "cli/source_options.h"
#include "support/error.h"
#include "support/number.h"
#include "support/write_file.h"
#include "verifier/media/describe.h"
#include "verifier/media/format.h"
#include "verifier/media/image.h"

#include <llvm/Support/FileSystem.h>

namespace nibproof::cli {

using namespace media;

namespace {

namespace cl = llvm::cl;

Exit runDisk();

Command command("disk", "Make, inspect or convert a disk image, or copy its files",
                "new IMAGE | show IMAGE [--track N] | convert IN OUT | ls IMAGE | get IMAGE:PATH OUT | put "
                "FILE IMAGE[:PATH]",
                "nibproof disk show work.woz --track 17", runDisk);

cl::list<std::string> words(cl::Positional, cl::desc("ACTION IMAGE..."), cl::sub(command.sub));
cl::opt<std::string>
    type("type", cl::value_desc("TYPE"), cl::sub(command.sub),
         cl::desc("new: 16-sector, 13-sector, 800k or 400k; put: BIN, SYS, TXT, $F1 or the like"));
cl::opt<std::string> fileSystem("filesystem", cl::value_desc("dos|prodos"), cl::sub(command.sub),
                                cl::desc("new: write an empty catalog"));
cl::opt<std::string> volumeName("name", cl::value_desc("NAME"), cl::sub(command.sub), cl::init("BLANK"),
                                cl::desc("new: the name of a ProDOS volume (BLANK)"));
cl::opt<bool> formatted("formatted", cl::sub(command.sub),
                        cl::desc("new: lay out empty sectors on a .woz image, which is otherwise blank"));
cl::opt<std::string> volume("volume", cl::value_desc("N"), cl::sub(command.sub),
                            cl::desc("new: the volume number of a formatted 5.25 disk (254)"));
cl::opt<bool> protect("protected", cl::sub(command.sub), cl::desc("new, convert: write-protect the image"));
cl::opt<bool> force("force", cl::sub(command.sub), cl::desc("new, put: replace an existing file"));
cl::opt<std::string> track("track", cl::value_desc("N"), cl::sub(command.sub),
                           cl::desc("show: list this track's fields, such as 17 or 17.25"));
cl::opt<std::string> side("side", cl::value_desc("N"), cl::sub(command.sub),
                          cl::desc("show: the side of a 3.5 disk (0)"));
cl::opt<std::string> sector("sector", cl::value_desc("N"), cl::sub(command.sub),
                            cl::desc("show: print this physical sector of the track"));
cl::opt<bool> nibbles("nibbles", cl::sub(command.sub), cl::desc("show: print every nibble of the track"));
cl::opt<std::string> form("format", cl::value_desc("bin|text|dos|applesingle"), cl::sub(command.sub),
                          cl::init("bin"), cl::desc("get: the output's form (bin)"));
cl::opt<std::string> origin("origin", cl::value_desc("ADDR"), cl::sub(command.sub),
                            cl::desc("put: the load address, or a ProDOS auxiliary type"));
SourceOptions sourceOptions(command);

bool given(const cl::Option& option) { return option.getNumOccurrences() != 0; }

std::optional<unsigned> number(llvm::StringRef text, unsigned most) {
  const std::optional<uint64_t> value = parseUnsigned(text);
  return value && *value <= most ? std::optional<unsigned>(*value) : std::nullopt;
}

llvm::Expected<unsigned> numberOf(const cl::opt<std::string>& option, unsigned most, unsigned otherwise) {
  if (const std::optional<unsigned> value = given(option) ? number(option, most) : otherwise)
    return *value;
  return failure("--" + option.ArgStr + " " + option + ": expected a number from 0 to " + llvm::Twine(most));
}

llvm::Expected<unsigned> headPosition(DiskKind kind) {
  if (kind == DiskKind::ThreeInch) {
    llvm::Expected<unsigned> cylinder = numberOf(track, kThreeInchTracks - 1, 0);
    if (!cylinder)
      return cylinder;
    llvm::Expected<unsigned> head = numberOf(side, 1, 0);
    return head ? threeInchPosition(*cylinder, *head) : std::move(head);
  }
  if (given(side) && number(side, 0) != 0U)
    return failure("--side " + side + ": a 5.25 disk has only side 0");
  if (const std::optional<unsigned> position = parseQuarterTrack(track))
    return *position;
  return failure("--track " + track + ": expected a track from 0 to 39.75, in steps of 0.25");
}

llvm::Expected<Layout> newLayout(ImageFormat format) {
  const std::string name = given(type)                     ? llvm::StringRef(type).lower()
                           : format == ImageFormat::D13    ? "13-sector"
                           : format == ImageFormat::TwoImg ? "800k"
                                                           : "16-sector";
  if (name == "800k" || name == "3.5" || name == "400k") {
    if (given(volume))
      return failure("--volume: a 3.5 disk has no volume number");
    return Layout::threeInch(name == "400k" ? 1 : 2);
  }
  if (name != "16-sector" && name != "5.25" && name != "13-sector")
    return failure("--type " + type + ": expected 16-sector, 13-sector, 800k or 400k");
  Layout layout{name == "13-sector" ? Encoding::FiveAndThree : Encoding::SixAndTwo};
  llvm::Expected<unsigned> volumeNumber = numberOf(volume, 255, kDefaultVolume);
  if (!volumeNumber)
    return volumeNumber.takeError();
  layout.volume = *volumeNumber;
  return layout;
}

llvm::Error save(Disk& disk, const std::string& path) {
  if (given(protect))
    disk.writeProtected = protect;
  Omissions omissions;
  if (llvm::Error error = saveDisk(disk, path, &omissions))
    return error;
  for (const std::string& omission : omissions)
    llvm::errs() << "nibproof: note: " << path << " does not keep " << omission << "\n";
  return llvm::Error::success();
}

llvm::Expected<Disk> newDisk(ImageFormat format, const Layout& layout) {
  const std::string system = llvm::StringRef(fileSystem).lower();
  if (given(fileSystem) && system != "dos" && system != "prodos")
    return failure("--filesystem " + fileSystem + ": expected dos or prodos");
  if (given(volumeName) && system != "prodos")
    return failure("--name goes with --filesystem prodos");
  if (given(fileSystem))
    return emptyVolume(system == "dos" ? VolumeKind::Dos : VolumeKind::ProDos, layout, volumeName);
  const bool blank = format == ImageFormat::Woz && !formatted && !given(volume);
  return blank ? Disk(layout.kind()) : formattedDisk(layout);
}

llvm::Error newImage() {
  const std::string& path = words[1];
  llvm::Expected<ImageFormat> format = imageFormatOf(path);
  if (!format)
    return format.takeError();
  llvm::Expected<Layout> layout = newLayout(*format);
  if (!layout)
    return layout.takeError();
  if (!force && llvm::sys::fs::exists(path))
    return failure(path + " exists; --force replaces it");
  llvm::Expected<Disk> disk = newDisk(*format, *layout);
  if (!disk)
    return disk.takeError();
  disk->notes.blankSides = layout->sides;
  return save(*disk, path);
}

llvm::Error showImage() {
  llvm::Expected<Disk> disk = loadDisk(words[1]);
  if (!disk)
    return disk.takeError();
  if (!given(track)) {
    if (given(side) || given(sector) || nibbles)
      return failure("--side, --sector and --nibbles need --track");
    return writeFile("-", words[1] + ": " + describeDisk(*disk));
  }
  llvm::Expected<unsigned> position = headPosition(disk->kind());
  if (!position)
    return position.takeError();
  if (!given(sector))
    return writeFile("-", describeTrack(*disk, *position, nibbles));
  llvm::Expected<unsigned> wanted = numberOf(sector, 255, 0);
  if (!wanted)
    return wanted.takeError();
  const std::vector<Sector> sectors = findSectors(*disk, *position);
  if (const Sector* found = sectorNumbered(sectors, *wanted))
    return writeFile("-", describeSector(*found));
  return failure(words[1] + ": " + positionName(disk->kind(), *position) + " has no sector " +
                 llvm::Twine(*wanted));
}

llvm::Error convertImage() {
  if (llvm::Error error = refuseToOverwrite(words[2], std::span(&words[1], 1)))
    return error;
  llvm::Expected<Disk> disk = loadDisk(words[1]);
  return disk ? save(*disk, words[2]) : disk.takeError();
}

llvm::Error putIntoImage() {
  input::StoreOptions options;
  if (llvm::Error error = sourceOptions.get().moveInto(options.assemble))
    return error;
  if (given(origin))
    if (llvm::Error error = numberOf(origin, UINT16_MAX, 0).moveInto(options.origin))
      return error;
  options.type = parseFileType(type);
  if (given(type) && !options.type)
    return failure("--type " + type + ": expected a file type such as BIN, SYS, TXT, B, T or $F1");
  return putFile(words[1], words[2], std::move(options), force);
}

struct Action {
  const char* name;
  const char* operands;
  size_t operandCount;
  std::vector<const cl::Option*> options;
  llvm::Error (*run)();
};

Exit runDisk() {
  std::vector<const cl::Option*> putOptions = sourceOptions.flags();
  putOptions.insert(putOptions.end(), {&type, &origin, &force});
  const Action actions[] = {
      {"new", "IMAGE", 1, {&type, &formatted, &volume, &protect, &force, &fileSystem, &volumeName}, newImage},
      {"show", "IMAGE", 1, {&track, &side, &sector, &nibbles}, showImage},
      {"convert", "IN OUT", 2, {&protect}, convertImage},
      {"ls", "IMAGE", 1, {}, [] { return listFiles(words[1]); }},
      {"get", "IMAGE:PATH OUT", 2, {&form}, [] { return getFile(words[1], words[2], form); }},
      {"put", "FILE IMAGE[:PATH]", 2, putOptions, putIntoImage}};
  for (const Action& action : actions) {
    if (words.empty() || words[0] != action.name)
      continue;
    if (words.size() != 1 + action.operandCount)
      return refuse(llvm::Twine("usage: nibproof disk ") + action.name + " " + action.operands);
    for (const Action& other : actions)
      for (const cl::Option* option : other.options)
        if (given(*option) && std::count(action.options.begin(), action.options.end(), option) == 0)
          return refuse("--" + option->ArgStr + " belongs to `disk " + other.name + "`");
    llvm::Error error = action.run();
    return error ? refuse(std::move(error)) : Exit::Success;
  }
  return refuse(llvm::Twine("usage: nibproof disk ") + command.usage);
}

} // namespace
} // namespace nibproof::cli

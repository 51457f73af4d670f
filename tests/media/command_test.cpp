// `nibproof disk`, as a user runs it, with floptool to judge the images.
#include "tests/media/helpers.h"

using namespace nibproof;
using namespace nibproof::test;

namespace {

std::string convert(const Sandbox& box, const std::string& in, const std::string& out) {
  const Outcome outcome = box.run({"disk", "convert", in, out});
  INFO(outcome.err);
  REQUIRE(outcome.status == 0);
  return box.read(out);
}

} // namespace

TEST_CASE("images go both ways with floptool") {
  if (!haveFloptool())
    return;
  struct Format {
    const char* floptoolName;
    const char* extension;
    size_t size;
  };
  for (const Format& format :
       {Format{"a2_16sect_dos", ".dsk", 143360}, Format{"a2_16sect_prodos", ".po", 143360},
        Format{"apple_gcr", ".po", 819200}, Format{"apple_gcr", ".po", 409600}}) {
    CAPTURE(format.floptoolName, format.size);
    const Sandbox box;
    const std::string extension = format.extension;
    const std::string data = randomBytes(format.size, 11);
    box.write("data" + extension, data);

    convert(box, "data" + extension, "ours.woz");
    CHECK((floptool(box, "woz", format.floptoolName, "ours.woz", "theirs" + extension) == data));
    floptool(box, format.floptoolName, "woz", "data" + extension, "theirs.woz");
    CHECK((convert(box, "theirs.woz", "ours" + extension) == data));

    if (extension == ".dsk") {
      convert(box, "theirs.woz", "ours.nib");
      CHECK((floptool(box, "a2_nib", format.floptoolName, "ours.nib", "nib.dsk") == data));
    }
    if (format.size == 819200) {
      convert(box, "data.po", "ours.2mg");
      CHECK((floptool(box, "apple_2mg", "apple_gcr", "ours.2mg", "2mg.po") == data));
      floptool(box, "woz", "apple_2mg", "ours.woz", "theirs.2mg");
      CHECK((convert(box, "theirs.2mg", "back.po") == data));
    }
  }
}

TEST_CASE("disk new makes blank and formatted images") {
  const std::pair<std::vector<std::string>, const char*> cases[] = {
      {{"a.woz"}, "a.woz: 5.25 disk, blank\n"},
      {{"b.woz", "--type", "800k", "--protected"}, "3.5 disk, blank, write protected"},
      {{"c.woz", "--formatted"}, "track 34     51024 cells  16 sectors (6-and-2), all good"},
      {{"d.d13"}, "13 sectors (5-and-3), all good"},
      {{"e.2mg"}, "3.5 disk, 160 tracks"},
      {{"f.po", "--type", "400k"}, "3.5 disk, 80 tracks"},
      {{"g.nib"}, "16 sectors (6-and-2), all good"}};
  const Sandbox box;
  for (const auto& [arguments, shown] : cases) {
    std::vector<std::string> line = {"disk", "new"};
    line.insert(line.end(), arguments.begin(), arguments.end());
    CHECK(box.run(line).status == 0);
    const std::string out = box.run({"disk", "show", arguments[0]}).out;
    CAPTURE(out);
    CHECK(contains(out, shown));
  }
}

TEST_CASE("disk show lists a track's fields, nibbles and sectors") {
  const Sandbox box;
  box.write("a.dsk", std::string(17 * 4096 + 7 * 256, 0) + "Hello" + std::string(18 * 4096 - 7 * 256 - 5, 0));
  const std::string track = box.run({"disk", "show", "a.dsk", "--track", "$11", "--nibbles"}).out;
  CHECK(contains(track, "        0      104  gap      104 x FF of 10 cells\n"));
  CHECK(contains(track, "     1040       14  address  volume 254, track 17, sector 0, checksum good\n"
                        "                    D5 AA 96 FF FE AA BB AA AA FF EF DE AA EB\n"));
  CHECK(contains(track, "      349  data     sector 15, checksum good\n"));
  CHECK(contains(box.run({"disk", "show", "a.dsk", "--track", "17.25", "--sector", "1"}).out, "Hello"));
  CHECK(box.run({"disk", "show", "a.dsk", "--track", "17.5"}).out == "track 17.5: blank\n");
}

TEST_CASE("bad usage is refused, and no file is harmed") {
  const Sandbox box;
  REQUIRE(box.run({"disk", "new", "blank.woz"}).status == 0);
  box.write("old.dsk", "precious");
  box.shell("mkdir folder.woz; ln -s blank.woz link.woz");
  const std::string blank = box.read("blank.woz");
  const std::pair<std::vector<std::string>, const char*> cases[] = {
      {{"disk"}, "usage"},
      {{"disk", "convert", "blank.woz"}, "disk convert IN OUT"},
      {{"disk", "new", "old.dsk"}, "--force"},
      {{"disk", "new", "a.woz", "--type", "8"}, "expected 16-sector"},
      {{"disk", "new", "a.woz", "--volume", "256"}, "0 to 255"},
      {{"disk", "new", "a.woz", "--track", "1"}, "belongs to `disk show`"},
      {{"disk", "new", "none/a.woz"}, "cannot write none/a.woz"},
      {{"disk", "convert", "blank.woz", "old.dsk"}, "track 0 is blank"},
      {{"disk", "convert", "blank.woz", "link.woz"}, "overwrite the input"},
      {{"disk", "show", "none.woz"}, "cannot read none.woz"},
      {{"disk", "show", "folder.woz"}, "cannot read folder.woz"},
      {{"disk", "show", "/dev/zero"}, "larger than the limit of 33 MiB"},
      {{"disk", "show", "blank.woz", "--track", "40"}, "0 to 39.75"},
      {{"disk", "show", "blank.woz", "--track", "1.3"}, "steps of 0.25"},
      {{"disk", "show", "blank.woz", "--track", "1", "--side", "1"}, "only side 0"},
      {{"disk", "show", "blank.woz", "--track", "1", "--sector", "2"}, "track 1 has no sector 2"}};
  for (const auto& [arguments, cause] : cases) {
    const Outcome outcome = box.run(arguments);
    CAPTURE(outcome.err, cause);
    CHECK((outcome.status == 2 && contains(outcome.err, cause)));
  }
  CHECK(box.read("old.dsk") == "precious");
  CHECK(box.read("blank.woz") == blank);
  CHECK(box.shell("ls -A").out == "blank.woz\nfolder.woz\nlink.woz\nold.dsk\n");
  CHECK(box.run({"disk", "new", "old.dsk", "--force"}).status == 0);
  CHECK(box.read("old.dsk").size() == 143360);
}

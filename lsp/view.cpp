#include "lsp/view.h"

namespace nibproof::lsp {

Cpu Reading::cpu() const {
  const spec::CheckOptions& options = analysis->recipe().request.options;
  return options.cpus.empty() ? cpuOf(options.machine.value_or(MachineKind::IIe)) : options.cpus.front();
}

const Name* Reading::nameAt(Span cursor) const {
  return analysis->names().at(file, cursor.line, cursor.first);
}

const Name* Reading::definitionAt(Span cursor) const {
  const Name* name = nameAt(cursor);
  return name != nullptr ? analysis->names().definitionOf(*name) : nullptr;
}

View::View(const Checks& allChecks, Texts& allTexts, std::string ownKey)
    : checks(allChecks), texts(allTexts), key(std::move(ownKey)), text(texts.of(key)) {
  if (checks.projectErrorFor(key) != nullptr)
    doubt = "the project file has an error";
  for (const Analysis* analysis : checks.reading(key)) {
    const std::vector<LayoutTimings>& timings = analysis->findings().layouts;
    if (analysis->editedSinceBuild(texts) != nullptr)
      doubt = "the source has been edited since the build";
    else if (timings.empty() && doubt.empty())
      doubt = "a check that reads this file has not been made";
    const std::vector<const Program*> layouts = layoutsOf(analysis->assembly());
    for (size_t layout = 0; layout < layouts.size(); ++layout)
      for (uint32_t file = 0; file < layouts[layout]->files.size(); ++file)
        if (const SourceFile& source = layouts[layout]->files[file];
            texts.workspace().keyOf(source.path) == key)
          readings.push_back(
              {analysis, layouts[layout], file,
               isBuilt(analysis->recipe().request) ? LineShift(source.text, text.decoded()) : LineShift(),
               layout < timings.size() ? timings[layout] : LayoutTimings{.allProved = false}});
  }
}

Json View::locationOf(const NameIndex& names, const Name& name) const {
  return texts.locationOf(names.pathOf(name.file), name.span);
}

} // namespace nibproof::lsp

// The actions of `nibproof disk` that work on the files of a volume. disk.cpp reads their flags.
#pragma once

#include "verifier/input/storable_file.h"

namespace nibproof::cli {

/// `path` is IMAGE or IMAGE:PATH.
llvm::Error listFiles(const std::string& path);

/// `format` is bin, text, dos or applesingle. `out` may be a folder, or - for standard output.
llvm::Error getFile(const std::string& path, std::string out, const std::string& format);

/// `destination` is IMAGE, IMAGE:FOLDER or IMAGE:PATH. It sets the options' `volume` itself.
llvm::Error putFile(const std::string& path, const std::string& destination, input::StoreOptions options,
                    bool replace);

} // namespace nibproof::cli

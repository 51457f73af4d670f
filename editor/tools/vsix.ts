// Writes ../build/packages/nibproof-VERSION.vsix: a zip file of the extension's folder and two files that describe it.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";

interface Manifest {
  name: string;
  displayName: string;
  description: string;
  version: string;
  publisher: string;
  categories: string[];
  engines: { vscode: string };
}

const manifest: Manifest = JSON.parse(readFileSync("package.json", "utf8"));
const version = /project\(nibproof VERSION (\S+)/.exec(readFileSync("../CMakeLists.txt", "utf8"))?.[1];
if (version !== manifest.version) {
  console.error(`editor/package.json has version ${manifest.version}, but CMakeLists.txt has ${version}`);
  process.exit(1);
}

const escaped = (text: string): string => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

const stage = "build/vsix";
rmSync(stage, { recursive: true, force: true });
for (const path of ["package.json", "language-configuration.json", "build/bundle"])
  cpSync(path, `${stage}/extension/${path}`, { recursive: true });

writeFileSync(
  `${stage}/extension.vsixmanifest`,
  `<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${manifest.name}" Version="${version}" Publisher="${manifest.publisher}"/>
    <DisplayName>${escaped(manifest.displayName)}</DisplayName>
    <Description>${escaped(manifest.description)}</Description>
    <Categories>${escaped(manifest.categories.join())}</Categories>
    <Properties>
      <Property Id="Microsoft.VisualStudio.Code.Engine" Value="${escaped(manifest.engines.vscode)}"/>
    </Properties>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets>
    <Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/>
  </Assets>
</PackageManifest>
`,
);
writeFileSync(
  `${stage}/[Content_Types].xml`,
  `<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
  <Default Extension=".js" ContentType="application/javascript"/>
  <Default Extension=".json" ContentType="application/json"/>
  <Default Extension=".sh" ContentType="application/x-sh"/>
  <Default Extension=".txt" ContentType="text/plain"/>
  <Default Extension=".vsixmanifest" ContentType="text/xml"/>
</Types>
`,
);

const output = resolve(`../build/packages/nibproof-${version}.vsix`);
mkdirSync("../build/packages", { recursive: true });
rmSync(output, { force: true }); // zip would add to it.
execFileSync("zip", ["-qrXD", output, "."], { cwd: stage, stdio: "inherit" });
console.log(`made ${output}`);

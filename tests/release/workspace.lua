-- The release's inputs in a scratch folder, and where the version under test is installed.
local t = require "tests.support"

local workspace = { here = t.root .. "/tests/release" }
workspace.staging = assert(t.command:match "^(.*)/opt/rc/bin/refcarbon$", "run these tests with `make check-release`")
workspace.prefix = workspace.staging .. "/opt/rc"

function workspace.new()
  local form = "cp -R %s/inputs/. . && tar -xzf %s/stored.tar.gz && ln -s %s/share/refcarbon/scripts/inventories shipped"
  local made = t.shell(form:format(t.quote(workspace.here), t.quote(workspace.here), t.quote(workspace.prefix)), t.folder())
  assert(made.status == 0, made.err)
  return made.folder
end

return workspace

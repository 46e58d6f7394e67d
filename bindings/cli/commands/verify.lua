local Outputs = require "lua.output.outputs"
local Run = require "lua.run.run"
local arguments = require "cli.arguments"
local console = require "cli.console"
local contexts = require "lua.sandbox.context"
local core = require "core"
local folders = require "lua.output.folder"
local job = require "cli.job"
local lists = require "lua.sandbox.lists"
local manifest = require "lua.output.manifest"
local paths = require "lua.sandbox.paths"
local requests = require "lua.load.request"
local target = require "cli.target"
local verification = require "lua.output.verification"

local most_figures = 20

---Runs the inventory again, into a folder that is thrown away.
---@param context private.Context
---@param recorded private.Manifest
---@param folder string
---@return table<string, string> hashes
---@return string[]? figures those that changed, if that can be told
local function run_again(context, recorded, folder)
  local run <close> = Run.open(context, requests.inventory(context, recorded.options))
  local scratch <close> = folders.open(core.temporary_folder() .. "/refcarbon-verify")
  local outputs = Outputs.new(scratch, run)
  job.compute(run, { outputs = outputs })
  if not outputs:has_results() then
    error("no country and year has a result", 0)
  end
  local hashes = outputs:close()
  return hashes, verification.changed_figures(folder, recorded, scratch.staging, hashes)
end

---@param text string
local function say(text)
  console.write(text:gsub("[\0-\9\11-\31]", "?"), "\n")
end

---@param given private.Arguments
---@return integer?
local function run(given)
  local folder = paths.absolute(given.paths[1])
  local recorded = manifest.read(folder, given.paths[1])
  local root, is_later = paths.join(folder, recorded.root), recorded.version ~= core.version
  local context = target.context(core.real_path(root) or root, given):with { tell = contexts.ignore }
  context.space.hashes = {}
  verification.allow_named_files(context.space, recorded, folder)
  local ran, hashes, figures = pcall(run_again, context, recorded, folder)
  local differences = lists.join(
    verification.changed_inputs(context, recorded),
    verification.changed_outputs(folder, recorded, ran and not is_later and hashes or nil)
  )
  if not core.kind_of(root) then
    table.insert(
      differences,
      ('the inventory is not at "%s" from this folder; move the two together'):format(recorded.root)
    )
  elseif not ran then
    table.insert(differences, "the inventory no longer runs: " .. tostring(hashes))
  end

  if is_later then
    say(("The folder is from refcarbon %s, and this is %s."):format(recorded.version:gsub("%c", "?"), core.version))
  end
  if recorded.failed[1] then
    say(("The run had no result for %s."):format((table.concat(recorded.failed, ", "):gsub("%c", "?"))))
  end
  for _, difference in ipairs(differences) do
    say(difference)
  end
  if figures and figures[1] then
    local some = table.concat(figures, "\n  ", 1, math.min(#figures, most_figures))
    say(("%d rows of figures changed:\n  %s"):format(#figures, some))
  elseif figures and (is_later or differences[1]) then
    say("No figure changed.")
  end
  if differences[1] or (figures and figures[1]) then
    console.tell(("%s is not verified"):format(given.paths[1]))
    return 3
  end
  local text = "Verified: %d inputs and %d outputs are as the manifest says, and a new run gives the same."
  say(text:format(#lists.keys(recorded.inputs), #lists.keys(recorded.outputs)))
end

---@type private.Command
return {
  rank = 90,
  summary = "run an output folder's inventory again, and name what differs",
  usage = "DIR [OPTION]...",
  example = "submission-2025",
  options = lists.join({ "threads" }, arguments.limits),
  paths = { least = 1, most = 1 },
  run = run,
}

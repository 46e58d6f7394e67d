local arguments = require "cli.arguments"
local cases = require "lua.run.cases"
local console = require "cli.console"
local core = require "core"
local lists = require "lua.sandbox.lists"
local paths = require "lua.sandbox.paths"
local scripts = require "lua.sandbox.scripts"
local requests = require "lua.load.request"
local target = require "cli.target"

---@param path string
---@param found string[]
---@return string[] found
local function find_files(path, found)
  for _, name in ipairs(paths.list(path)) do
    local below = path .. "/" .. name
    if core.kind_of(below, true) == "folder" then
      find_files(below, found)
    elseif name:find("[._]test%.lua$") then
      found[#found + 1] = below
    end
  end
  return found
end

---@param context private.Context
---@param file string
---@param counts {passed: integer, failed: integer}
local function run_file(context, file, counts)
  local name, list = context.space:name(file), lists.copy((scripts.run(context, file)))
  if type(list) ~= "table" or #list == 0 or #list ~= #lists.keys(list) then
    error(name .. ": the file returns no plain list of cases; end it with: return { { name = ..., data = ..., \z
          expect = ... } }", 0)
  end
  for i, case in ipairs(list) do
    local ok, misses = pcall(cases.try, context, case, ("%s case %d"):format(paths.base(file), i), paths.folder(file))
    local title = type(case) == "table" and tostring(case.name or i) or tostring(i)
    misses = ok and misses or { tostring(misses) }
    local outcome = #misses == 0 and "passed" or "failed"
    counts[outcome] = counts[outcome] + 1
    console.write(("%s %s: %s\n"):format(#misses == 0 and "ok    " or "FAILED", name, title))
    for _, miss in ipairs(misses) do
      console.write("    ", miss:gsub("\n", "\n    "), "\n")
    end
  end
end

---@param given private.Arguments
---@return integer?
local function run(given)
  local counts = { passed = 0, failed = 0 }
  for _, typed in ipairs(given.paths) do
    local path = paths.absolute(typed)
    local folder = target.folder_of(path)
    -- Cases in a folder of their own test the inventory beside that folder.
    local above = paths.folder(folder)
    local context = target.context(requests.is_inventory(above) and above or folder, given)
    local space = context.space
    space:allow(space.root)
    local is_folder = space:kind_of(path) == "folder" or paths.base(path) == "inventory.lua"
    local files = is_folder and find_files(folder, {}) or { path }
    if #files == 0 then
      error(('"%s" has no cases; write them in a file whose name ends in .test.lua'):format(typed), 0)
    end
    for _, file in ipairs(files) do
      run_file(context, file, counts)
    end
  end
  console.write(("%d passed, %d failed\n"):format(counts.passed, counts.failed))
  return counts.failed > 0 and 3 or nil
end

---@type private.Command
return {
  rank = 130,
  summary = "run the cases in files named *.test.lua",
  usage = "FILE-OR-FOLDER... [OPTION]...",
  example = "my-inventory",
  options = arguments.limits,
  paths = { least = 1 },
  run = run,
}

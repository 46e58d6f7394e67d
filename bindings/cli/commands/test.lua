local Printer = require "lua.output.printer"
local arguments = require "cli.arguments"
local cases = require "lua.run.cases"
local console = require "cli.console"
local core = require "core"
local format = require "lua.output.format"
local lists = require "lua.sandbox.lists"
local paths = require "lua.sandbox.paths"
local scripts = require "lua.sandbox.scripts"
local requests = require "lua.load.request"
local target = require "cli.target"

local columns = { "file", "name", "passed", "misses" }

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
---@param show fun(case: {file: string, name: string, passed: boolean, misses: string[]})
local function run_file(context, file, show)
  local name, list = context.space:name(file), lists.copy((scripts.run(context, file)))
  if type(list) ~= "table" or #list == 0 or #list ~= #lists.keys(list) then
    error(name .. ": the file returns no plain list of cases; end it with: return { { name = ..., data = ..., \z
          expect = ... } }", 0)
  end
  for i, case in ipairs(list) do
    local ok, misses = pcall(cases.try, context, case, ("%s case %d"):format(paths.base(file), i), paths.folder(file))
    local title = type(case) == "table" and tostring(case.name or i) or tostring(i)
    misses = ok and misses or { tostring(misses) }
    show { file = name, name = title, passed = #misses == 0, misses = misses }
  end
end

---@param case {file: string, name: string, passed: boolean, misses: string[]}
---@return string
local function text(case)
  local lines = { ("%s %s: %s\n"):format(case.passed and "ok    " or "FAILED", case.file, case.name) }
  for i, miss in ipairs(case.misses) do
    lines[i + 1] = ("    %s\n"):format((miss:gsub("\n", "\n    ")))
  end
  return table.concat(lines)
end

---@param given private.Arguments
---@return integer?
local function run(given)
  local counts, printer = { passed = 0, failed = 0 }, Printer.new(given.format, columns, console.write)
  ---@param case {file: string, name: string, passed: boolean, misses: string[]}
  local function show(case)
    local outcome = case.passed and "passed" or "failed"
    counts[outcome] = counts[outcome] + 1
    if given.format == "text" then
      console.write(text(case))
    elseif given.format == "json" then
      printer:print(format.json_item(format.object(columns, case)))
    else
      local cells = { passed = tostring(case.passed), misses = table.concat(case.misses, "; ") }
      printer:print(core.csv(columns, { lists.merge(case, cells) }))
    end
  end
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
      run_file(context, file, show)
    end
  end
  printer:finish()
  if given.format == "text" then
    console.write(("%d passed, %d failed\n"):format(counts.passed, counts.failed))
  end
  return counts.failed > 0 and 3 or nil
end

---@type private.Command
return {
  rank = 130,
  summary = "run the cases in files named *.test.lua",
  usage = "FILE-OR-FOLDER... [OPTION]...",
  example = "my-inventory",
  options = lists.join({ "format", "messages" }, arguments.limits),
  paths = { least = 1 },
  run = run,
}

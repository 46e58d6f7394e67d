-- manifest.json: what a run read and wrote. docs/trace.md describes the format.
local core = require "core"
local folder = require "lua.output.folder"
local format = require "lua.output.format"
local lists = require "lua.sandbox.lists"
local strict = require "lua.sandbox.strict"

---@class private.Manifest
---@field version? string
---@field root string the inventory's folder, from the manifest's
---@field options private.Request
---@field inputs table<string, string> SHA-256 by name
---@field outputs table<string, string>
---@field failed string[]

local manifest = { name = "manifest.json", format_version = 1 }

---@param hashes table<string, string>
---@return table[]
local function listed(hashes)
  local files = {}
  for name, hash in lists.pairs(hashes) do
    files[#files + 1] = format.object({ "name", "sha256" }, { name = name, sha256 = hash })
  end
  return files
end

---A copy in which every text, keys too, has gone through `change`.
---@param value any
---@param change fun(text: string): string
---@return any
local function map_texts(value, change)
  if type(value) == "string" then
    return change(value)
  elseif type(value) ~= "table" then
    return value
  end
  local copy = {}
  for key, item in pairs(value) do
    copy[map_texts(key, change)] = map_texts(item, change)
  end
  return copy
end

---Writes "%", and each byte that is not part of a UTF-8 character, as "%" and two hex digits.
---@param text string
---@return string
local function escape(text)
  text = text:gsub("%%", "%%25")
  local _, at = utf8.len(text)
  while at do
    text = text:sub(1, at - 1) .. ("%%%02X"):format(text:byte(at)) .. text:sub(at + 1)
    _, at = utf8.len(text, at)
  end
  return text
end

---@param text string
---@return string
local function unescape(text)
  ---@param digits string
  ---@return string
  local function byte(digits)
    return string.char(tonumber(digits, 16))
  end
  return (text:gsub("%%([2-9A-F]%x)", byte))
end

---@param value any
---@return boolean
local function is_all_utf8(value)
  if type(value) ~= "table" then
    return type(value) ~= "string" or utf8.len(value) ~= nil
  end
  for key, item in pairs(value) do
    if not (is_all_utf8(key) and is_all_utf8(item)) then
      return false
    end
  end
  return true
end

---@param run private.Manifest
---@return string
function manifest.text(run)
  local fields = { "format_version", "program", "version", "root", "options", "inputs", "outputs", "failed" }
  if not is_all_utf8(run) then -- JSON has no way to hold other bytes
    run = map_texts(run, escape)
    table.insert(fields, 2, "percent_encoded")
  end
  return format.json(format.object(
    fields,
    lists.merge(run, {
      format_version = manifest.format_version,
      percent_encoded = true,
      program = "refcarbon",
      version = core.version,
      inputs = listed(run.inputs),
      outputs = listed(run.outputs),
    })
  )) .. "\n"
end

local request_shape = {
  key_categories = "table?",
  paths = "table",
  replace = "table?",
  factors = "table?",
  adjust = "table?",
  importer = "string?",
  option = "table?",
  country = "table?",
  year = "table?",
  basis = "string?",
  sheet = "string?",
  unit = "string?",
  decimal = "string?",
}

---@param run table
---@return private.Manifest
local function checked(run)
  if run.percent_encoded then
    run = map_texts(run, unescape)
  end
  local options = strict.fields(run.options, request_shape, "options")
  assert(type(run.root) == "string" and type(run.version) == "string" and type(options.paths[1]) == "string")
  assert(table.concat(run.failed))
  for _, list in ipairs { "inputs", "outputs" } do
    local hashes = {}
    for _, file in ipairs(run[list]) do
      assert(type(file.sha256) == "string" and (list == "inputs" or folder.is_safe(file.name)))
      hashes[file.name .. ""] = file.sha256
    end
    run[list] = hashes
  end
  return run
end

---@param path string an output folder
---@param shown? string its name for messages
---@return private.Manifest
function manifest.read(path, shown)
  local name = (shown or path):gsub("/*$", "/") .. manifest.name
  if core.kind_of(path .. "/" .. manifest.name) ~= "file" then
    error(('cannot find "%s"; name a folder that `refcarbon run --out` wrote'):format(name), 0)
  end
  local run, line, problem = core.parse_json(core.read(path .. "/" .. manifest.name, name):text())
  if type(run) ~= "table" then
    error(
      ("%s:%d: the manifest is damaged (%s); restore it, or write the folder again"):format(
        name,
        line or 1,
        problem or "no object"
      ),
      0
    )
  elseif type(run.format_version) == "number" and run.format_version > manifest.format_version then
    error(
      ("%s: format version %g is from a later refcarbon (%s); install that one"):format(
        name,
        run.format_version,
        run.version
      ),
      0
    )
  end
  local ok, read = pcall(checked, run)
  if not ok then
    error(name .. ": the manifest is damaged, or is another program's; restore it, or write the folder again", 0)
  end
  return read
end

---Refuses at the start of a run what would stop it at the end: a read-only file of the run that it replaces.
---@param output private.Folder
function manifest.check_earlier_run(output)
  output:check_writable(manifest.name)
  local ok, earlier = pcall(manifest.read, output.path)
  if ok then
    for name in lists.pairs(earlier.outputs) do
      output:check_writable(name)
    end
  end
end

return manifest

-- What one command, or one call from a stock Lua, may read and has read; and where its notices go.
local core = require "core"
local paths = require "lua.paths"
local strict = require "lua.strict"

---@class private.Message
---@field kind? string a notice's id; an error has none
---@field text string
---@field place? string
---@field file? string
---@field line? integer
---@field country? string
---@field year? integer
---@field sectoral? boolean it matters only to the sectoral approach

---@class private.Workspace
---@field root string files go by their path from here
---@field allowed? string[] the real paths below which it may read; nil for anywhere
---@field named table<string, true> the files that the user named on the command line
---@field inline table<string, string> tables that a test case gives as text, by a made-up path
---@field hashes? table<string, string> from name to SHA-256, if they are wanted
---@field scripts table<string, {folder: string, code: string}> by name
---@field cache table<string, any>
---@field units {spelling: string, meaning: string}[]
---@field readings string the same, as a key
---@field decimal? string "point" or "comma"
---@field notices private.Message[] those given so far
---@field on_notice fun(notice: private.Message)
---@field on_progress fun(task: string, done: number)
---@field call? private.Call what the script that is running was called for
---@field arguments? table<string, string> a free script's arguments that are paths, made absolute
---@field stopped? boolean a limit has stopped a script
---@field patient? boolean the outermost script's clock stops while it waits for rc.run
local Workspace = {}
Workspace.__index = Workspace

local workspace = {
  ---@type private.Workspace
  current = nil,
  shipped_prefix = "refcarbon:",
}

---@param message private.Message
---@return string
function workspace.format(message)
  return (message.kind and "notice: " or "") .. strict.at(message.place, message.text)
end

---Notices as scripts get them, each once.
---@param given private.Message[]
---@return {kind: string, place: string?, text: string}[]
function workspace.distinct(given)
  local notices, seen = {}, {}
  for _, notice in ipairs(given) do
    local text = workspace.format(notice)
    notices[#notices + 1] = not seen[text] and { kind = notice.kind, place = notice.place, text = notice.text } or nil
    seen[text] = true
  end
  return notices
end

---@param notice private.Message
local function print_notice(notice)
  io.stderr:write(workspace.format(notice), "\n")
end

---@param root string
---@param confined? boolean
---@return private.Workspace
function workspace.new(root, confined)
  return setmetatable({
    root = root,
    allowed = confined and { paths.home .. "/factors", paths.home .. "/scripts" } or nil,
    named = {},
    notices = {},
    inline = {},
    units = {},
    readings = "",
    scripts = {},
    cache = {},
    on_notice = print_notice,
    on_progress = function() end,
  }, Workspace)
end

---Sets how the files from here on are read.
---@param units {spelling: string, meaning: string}[] what ambiguous units mean
---@param decimal? string
function Workspace:declare(units, decimal)
  core.declare_units(units)
  self.units, self.decimal, self.readings = units, decimal, ""
  for _, reading in ipairs(units) do
    self.readings = ("%s,%s=%s"):format(self.readings, reading.spelling, reading.meaning)
  end
end

---Lets scripts read a file that the user named, or all below a folder.
---@param path string
function Workspace:allow(path)
  self.named[path] = true
  if self.allowed then
    self.allowed[#self.allowed + 1] = core.real_path(path)
  end
end

---@param path string
---@return string name its path from the root, or a shipped file's logical name
function Workspace:name(path)
  if path == "-" then
    return "(standard input)"
  end
  local shipped = paths.is_within(path, paths.home) and paths.relative(path, paths.home) or ""
  local is_own = paths.is_within(path, self.root) and paths.is_within(self.root, paths.home .. "/scripts/inventories")
  if (shipped:find("^factors/") or shipped:find("^scripts/")) and not is_own then
    return workspace.shipped_prefix .. shipped
  end
  return paths.relative(path, self.root)
end

---@param path string
---@return boolean
function Workspace:may_read(path)
  if not self.allowed or self.named[path] then
    return true
  end
  local real, existing = core.real_path(path), path
  while not real do
    existing = paths.folder(existing)
    real = core.real_path(existing)
  end
  for _, allowed in ipairs(self.allowed) do
    if paths.is_within(real, allowed) then
      return true
    end
  end
  return false
end

---Whether a path is a "file" or a "folder". It is an error if it is neither, or out of bounds.
---@param path string
---@param place? string where it was named
---@return string
function Workspace:kind_of(path, place)
  local kind = path == "-" and "stream" or self.inline[path] and "file" or core.kind_of(path)
  local problem
  if not self:may_read(path) then
    problem = self:may_read(self.root)
        and 'may not read "%s", which is outside the inventory\'s folder; move it there, or allow it with --allow-read'
      or 'may not read "%s", which the command line does not name; allow it with --allow-read, or write an inventory'
  elseif kind == "stream" and self.allowed and not self.named[path] then
    problem = '"%s" is not a plain file; save its content as one'
  elseif not kind then
    local folder = paths.folder(path)
    local names = self:may_read(folder) and paths.list(folder) or {}
    problem = 'cannot find "%s"' .. strict.hint(paths.base(path), names, "check its name and folder"):gsub("%%", "%%%%")
  end
  if problem then
    error(strict.at(place or strict.place(), problem:format(self:name(path))), 0)
  end
  return kind == "folder" and "folder" or "file"
end

local marks = { point = ".", comma = "," }

---Reads a file's bytes. Every file that a run uses comes through here.
---@param path string
---@param decimal? string
---@return table book
function Workspace:read(path, decimal)
  local name = self:name(path)
  if self:kind_of(path) == "folder" then
    strict.fail('"%s" is a folder; name a file in it', name)
  end
  local book = core.read(path ~= "-" and path or nil, name, marks[decimal or self.decimal], self.inline[path])
  if self.hashes then
    self.hashes[name] = book:sha256()
  end
  return book
end

---@param name string
---@return boolean
local function is_readme(name)
  return (name:lower():find("^read") or name:lower():find("^licen")) ~= nil
end

---The tables in a folder, or the one file.
---@param path string
---@param place? string
---@return string[]
function Workspace:tables_in(path, place)
  if self:kind_of(path, place) == "file" then
    return { path }
  end
  local found = {}
  for _, name in ipairs(paths.list(path)) do
    local ending = name:lower():match("%.(%a+)$")
    if ending and (" csv tsv xlsx xlsm xls ods gz "):find(" " .. ending .. " ", 1, true) then
      found[#found + 1] = path .. "/" .. name
    elseif (not ending or (" txt zip dat tab "):find(" " .. ending .. " ", 1, true)) and not is_readme(name) then
      local text =
        "this is left out of its folder, as it is no .csv, .tsv, .xlsx or .gz file; name it apart to have it read"
      self:notice { kind = "file_left_out", place = self:name(path .. "/" .. name), text = text }
    end
  end
  if #found == 0 then
    error(
      strict.at(place, ('"%s" holds no inventory.lua and no table; add a CSV or xlsx file'):format(self:name(path))),
      0
    )
  end
  return found
end

---Gives a notice, unless the same has been given.
---@param notice private.Message
function Workspace:notice(notice)
  local key = "notice " .. workspace.format(notice)
  if not self.cache[key] then
    self.cache[key], self.notices[#self.notices + 1] = true, notice
    self.on_notice(notice)
  end
end

---@param a private.Message
---@param b private.Message
---@return boolean
function workspace.by_place(a, b)
  if a.file ~= b.file then
    return b.file == nil or (a.file ~= nil and a.file < b.file)
  end
  return (a.line or 0) < (b.line or 0)
end

workspace.most_errors = 50

---Gives the notices among some messages, and raises the errors together.
---@param messages private.Message[]
function Workspace:settle(messages)
  local errors = {}
  for _, message in ipairs(messages) do
    if message.kind then
      self:notice(message)
    else
      errors[#errors + 1] = workspace.format(message)
    end
  end
  local most = workspace.most_errors
  if #errors > 0 then
    local more = #errors > most and ("\nand %d more errors"):format(#errors - most) or ""
    error(table.concat(errors, "\n", 1, math.min(#errors, most)) .. more, 0)
  end
end

---Calls a function with a field of a table set to a value, and puts the old one back however it ends.
---@param t table
---@param field string
---@param value any
---@param f function
---@param ... any
---@return any ...
function workspace.with(t, field, value, f, ...)
  local old = t[field]
  t[field] = value
  local results = table.pack(pcall(f, ...))
  t[field] = old
  if not results[1] then
    error(results[2], 0)
  end
  return table.unpack(results, 2, results.n)
end

return workspace

-- What one command, or one call from a stock Lua, may read; and what it has read, so that it reads each file once.
local core = require "core"
local paths = require "lua.sandbox.paths"
local strict = require "lua.sandbox.strict"

---@class private.Workspace
---@field root string files go by their path from here
---@field allowed? string[] the real paths below which it may read; nil for anywhere
---@field named table<string, true> the files that the user named on the command line
---@field arguments table<string, string> a free script's arguments that are paths, made absolute
---@field inline table<string, string> tables that a test case gives as text, by a made-up path
---@field hashes? table<string, string> from name to SHA-256, if they are wanted
---@field scripts table<string, {folder: string, code: string}> by name
---@field labels table<string, string> the first spelling of each country that is not a known one
---@field guesses {assumed: table<string, string>, has_own_numbers: boolean?} at labels that may be countries
---@field names table<string, string> by path
---@field cache table<string, any>
---@field rc table what `require "refcarbon"` gives
local Workspace = {}
Workspace.__index = Workspace

local workspace = { shipped_prefix = "refcarbon:" }

---@param root string
---@param rc table
---@param is_confined? boolean it may read only the shipped files, and what `allow` adds
---@return private.Workspace
function workspace.new(root, rc, is_confined)
  local self = { root = root, rc = rc, named = {}, arguments = {}, inline = {}, scripts = {}, labels = {}, cache = {} }
  self.guesses = { assumed = {} }
  self.names = { ["-"] = "(standard input)" }
  if is_confined then
    self.allowed = { paths.home .. "/factors", paths.home .. "/scripts" }
  end
  return setmetatable(self, Workspace)
end

local shared_fields = { "root", "allowed", "named", "hashes", "scripts", "labels", "guesses" }

---What another Lua state needs to see the same files, as plain data.
---@return table
function Workspace:share()
  local shared = {}
  for _, field in ipairs(shared_fields) do
    shared[field] = self[field]
  end
  return shared
end

---@param shared table
---@param rc table
---@return private.Workspace
function workspace.reopen(shared, rc)
  local self = workspace.new(shared.root, rc)
  for _, field in ipairs(shared_fields) do
    self[field] = shared[field]
  end
  return self
end

---Lets scripts read a file that the user named, or all below a folder.
---@param path string
function Workspace:allow(path)
  self.named[path] = true
  if self.allowed and core.real_path(path) then
    table.insert(self.allowed, core.real_path(path))
  end
end

---@param self private.Workspace
---@param path string
---@return string
local function name_of(self, path)
  local shipped = paths.is_within(path, paths.home) and paths.relative(path, paths.home) or ""
  local is_own = paths.is_within(path, self.root) and paths.is_within(self.root, paths.home .. "/scripts/inventories")
  if (shipped:find("^factors/") or shipped:find("^scripts/")) and not is_own then
    return workspace.shipped_prefix .. shipped
  end
  return paths.relative(path, self.root)
end

---@param path string
---@return string name its path from the root, or a shipped file's logical name
function Workspace:name(path)
  self.names[path] = self.names[path] or name_of(self, path)
  return self.names[path]
end

---@param path string
---@return boolean
function Workspace:may_read(path)
  if not self.allowed or self.named[path] then
    return true
  end
  local real, existing = core.real_path(path), path
  while not real do
    if core.kind_of(existing) then
      return false -- it is there, and there is no telling where it leads
    end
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
  elseif kind ~= "stream" and core.spelling(path) ~= path then
    local spelt = self:name(core.spelling(path)):gsub("%%", "%%%%")
    problem = '"%s" is spelt "' .. spelt .. '" on the disk; make the two the same, as other systems tell them apart'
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

return workspace

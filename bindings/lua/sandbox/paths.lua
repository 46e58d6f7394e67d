-- Paths, and where the shipped scripts and factors are. An absolute path starts with "/" on every system: see os.h.
local core = require "core"

local paths = {}

---@type table<string, string[]> the shipped scripts by kind, listed once
local shipped = {}

---@param path string
---@return string[]
local function split(path)
  local parts = {}
  for part in path:gmatch("[^/]+") do
    if part == ".." then
      parts[#parts] = nil
    elseif part ~= "." then
      parts[#parts + 1] = part
    end
  end
  return parts
end

---@param folder string absolute
---@param path string plain
---@return string
local function join(folder, path)
  return "/" .. table.concat(split(path:sub(1, 1) == "/" and path or folder .. "/" .. path), "/")
end

---An absolute path with no "." or "..". A backslash parts folders, as on Windows, unless a file has it in its name.
---@param folder string absolute
---@param path string
---@return string
function paths.join(folder, path)
  path = core.plain_path(path)
  local joined = join(folder, path)
  if path:find("\\", 1, true) and not core.kind_of(joined, true) then
    return join(folder, (path:gsub("\\", "/")))
  end
  return joined
end

---@param path string absolute
---@return string
function paths.folder(path)
  return join(path, "..")
end

---@param path string
---@return string
function paths.base(path)
  return core.plain_path(path):match("([^/]*)/*$")
end

---@param path string absolute
---@param folder string absolute
---@return boolean
function paths.is_within(path, folder)
  return folder == "/" or path == folder or path:sub(1, #folder + 1) == folder .. "/"
end

---@param path string absolute
---@param folder string absolute
---@return string
function paths.relative(path, folder)
  local to, from, shared = split(path), split(folder), 0
  while to[shared + 1] and to[shared + 1] == from[shared + 1] do
    shared = shared + 1
  end
  local relative = ("../"):rep(#from - shared) .. table.concat(to, "/", shared + 1)
  return relative == "" and "." or (relative:gsub("/$", ""))
end

---A path as the user typed it, made absolute. Links are followed in all but a file's own name.
---@param path string
---@return string
function paths.absolute(path)
  path = core.plain_path(path)
  local real = core.kind_of(path) == "folder" and core.real_path(path)
  if real then
    return real
  end
  local folder = core.real_path(path:match("^(.*/)[^/]") or ".")
  return core.spelling(folder and join(folder, paths.base(path)) or join(core.real_path(".") or "/", path))
end

---The names in a folder, in order, without hidden files and spreadsheets' lock files.
---@param folder string
---@return string[]
function paths.list(folder)
  local names = {}
  for _, name in ipairs(core.list(folder) or {}) do
    if not name:find("^[.~]") then
      names[#names + 1] = name
    end
  end
  table.sort(names)
  return names
end

---@return string
local function find_home()
  local own = core.own_path() or "/"
  local folder = own
  repeat
    folder = paths.folder(folder)
    for _, place in ipairs { "share/refcarbon", "share/lua/5.4/refcarbon", "." } do
      local home = paths.join(folder, place)
      if core.kind_of(home .. "/factors/countries.csv") then
        return core.real_path(home)
      end
    end
  until folder == "/"
  error(own .. ": the shipped scripts and factors are not beside it; install refcarbon again", 0)
end

---The folder that holds `factors/` and `scripts/`.
paths.home = find_home()

---Whether a name stands for something shipped, as "ethanol" does and "./ethanol.lua" does not.
---@param name string
---@return boolean
function paths.is_bare(name)
  return name:find("^[%w_-]+$") ~= nil
end

---The shipped scripts of a kind, such as "adjustments".
---@param kind string
---@return string[] names
function paths.shipped_scripts(kind)
  if shipped[kind] then
    return shipped[kind]
  end
  local names = {}
  shipped[kind] = names
  for _, name in ipairs(paths.list(paths.home .. "/scripts/" .. kind)) do
    if name:sub(-4) == ".lua" then
      names[#names + 1] = name:sub(1, -5)
    end
  end
  return names
end

return paths

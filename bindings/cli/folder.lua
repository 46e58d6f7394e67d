-- An output folder that is complete or untouched, whatever happens.
--
-- Files are written to a hidden folder beside it. The user's other files are linked into that one,
-- and the two folders then change places in one step. Where the system cannot do so, the finished
-- files are renamed into place one by one, the manifest last.
local core = require "core"
local lists = require "lua.lists"
local paths = require "lua.paths"
local workspace = require "lua.workspace"

---@class private.Folder
---@field path string
---@field shown string as the user typed it
---@field staging string
---@field in_place? boolean
---@field names string[] the files written, in order
---@field files table<string, file*> those still open
---@field stale table<string, true> files of an earlier run that this one replaces
local Folder = {}
Folder.__index = Folder

local folder = {}

---@param name string
---@return boolean whether it can name a file below the folder
function folder.is_safe(name)
  return name ~= "" and not ("/" .. name .. "/"):find("/%.?%.?/") and not name:find("[%c\\]")
end

---@param path string
---@return boolean? made
---@return string? reason
local function make_folders(path)
  if core.kind_of(path) == "folder" then
    return true
  end
  make_folders(paths.folder(path))
  return core.make_folder(path)
end

---@param path string
local function remove_all(path)
  for _, name in ipairs(core.kind_of(path, true) == "folder" and core.list(path) or {}) do
    remove_all(path .. "/" .. name)
  end
  os.remove(path)
end

---Removes the hidden folders of runs that were killed.
---@param parent string
---@param prefix string
local function remove_abandoned(parent, prefix)
  for _, name in ipairs(core.list(parent) or {}) do
    local process = name:sub(1, #prefix) == prefix and math.tointeger(tonumber(name:match("^%d+$", #prefix + 1)))
    if process and (process == core.process_id() or not core.is_running(process)) then
      remove_all(parent .. "/" .. name)
    end
  end
end

---@param done any
---@param reason? string
---@return any done
function Folder:check(done, reason)
  return done
    or error(
      ('cannot write "%s": %s; make room or choose another folder. Nothing in it was changed'):format(
        self.shown,
        (reason or ""):gsub("^/.*: ", "")
      ),
      0
    )
end

---@param typed string
---@return private.Folder
function folder.open(typed)
  local self = setmetatable({ path = paths.absolute(typed), shown = typed, names = {}, files = {}, stale = {} }, Folder)
  local kind = core.kind_of(self.path, true)
  self:check(kind == nil or kind == "folder", "it is not a folder")
  self:check(make_folders(paths.folder(self.path)))
  local prefix = (".%s.refcarbon-"):format(paths.base(self.path))
  local hidden = prefix .. core.process_id()
  local beside, inside = paths.join(paths.folder(self.path), hidden), self.path .. "/" .. hidden
  -- A folder that someone is working in must stay the same folder.
  self.in_place = kind and paths.is_within(paths.absolute("."), self.path)
  remove_abandoned(paths.folder(self.path), prefix)
  remove_abandoned(self.path, prefix)
  local made, reason
  if not self.in_place then
    made, reason = core.make_folder(beside)
  end
  if kind and not (made and core.same_device(beside, self.path)) then
    os.remove(beside)
    self.in_place = true
    made, reason = core.make_folder(inside)
  end
  self.staging = self:check(made, reason) and self.in_place and inside or beside
  return self
end

---Adds to a file.
---@param name string
---@param ... string
function Folder:write(name, ...)
  if not self.files[name] then
    local path = self.staging .. "/" .. name
    if not folder.is_safe(name) or core.kind_of(path) then
      error(('cannot write "%s", as the name is taken or leads out of the folder; choose another'):format(name), 0)
    end
    self:check(make_folders(paths.folder(path)))
    self.files[name], self.names[#self.names + 1] = self:check(io.open(path, "wb")), name
  end
  self:check(self.files[name]:write(...))
end

---Ends a file.
---@param name string
---@return string sha256
function Folder:close(name)
  local file, path = self.files[name], self.staging .. "/" .. name
  self.files[name] = nil
  self:check(file:close())
  self:check(core.sync(path))
  return core.file_sha256(path)
end

---Links into the new folder all that the old one has and that this run does not replace.
---@param self private.Folder
---@param below string "" or "sub/"
---@return boolean
local function link_others(self, below)
  local names = core.list(self.path .. "/" .. below)
  for _, name in ipairs(names or {}) do
    local old, new = self.path .. "/" .. below .. name, self.staging .. "/" .. below .. name
    if core.kind_of(old, true) == "folder" then
      if not (make_folders(new) and link_others(self, below .. name .. "/")) then
        return false
      end
    elseif not self.stale[below .. name] and not core.kind_of(new, true) and not core.link(old, new) then
      return false
    end
  end
  return names and core.copy_mode(self.path .. "/" .. below, self.staging .. "/" .. below)
end

---Refuses to replace what the run has read, a folder, or anything by way of a link.
---@param self private.Folder
---@param name string
local function check_place(self, name)
  local path, space = self.path .. "/" .. name, workspace.current
  self:check(not (space.hashes or {})[space:name(path)], ("%s is an input of this run"):format(name))
  self:check(core.kind_of(path, true) ~= "folder", ("%s is a folder"):format(name))
  while paths.folder(path) ~= self.path do
    path = paths.folder(path)
    self:check((core.kind_of(path, true) or "folder") == "folder", ("%s is not a folder"):format(paths.base(path)))
  end
end

---Gives a second name to a file that is about to be replaced, unless an earlier run wrote it so.
---@param self private.Folder
---@param name string
local function keep_users(self, name)
  local path = self.path .. "/" .. name
  local hash = core.file_sha256(path)
  if not hash or self.stale[name] or hash == core.file_sha256(self.staging .. "/" .. name) then
    return
  end
  local kept, count = name .. ".kept", 1
  while core.kind_of(self.path .. "/" .. kept, true) do
    kept, count = ("%s.kept-%d"):format(name, count + 1), count + 1
  end
  self:check(core.link(path, self.path .. "/" .. kept) or os.rename(path, self.path .. "/" .. kept))
  local text = ("no earlier run wrote it as it was, so it is kept as %s"):format(paths.base(kept))
  workspace.current:notice { kind = "file_kept", place = self.shown:gsub("/*$", "/") .. name, text = text }
end

function Folder:commit()
  for _, name in ipairs(self.names) do
    check_place(self, name)
    if self.files[name] then
      self:close(name)
    end
  end
  for _, name in ipairs(self.names) do
    keep_users(self, name)
  end
  if not core.kind_of(self.path) then
    self:check(os.rename(self.staging, self.path))
  elseif self.in_place or not (link_others(self, "") and core.exchange(self.staging, self.path)) then
    for _, name in ipairs(self.names) do
      self:check(make_folders(paths.folder(self.path .. "/" .. name)))
    end
    for _, name in ipairs(self.names) do
      self:check(os.rename(self.staging .. "/" .. name, self.path .. "/" .. name))
    end
    for name in pairs(self.stale) do
      if not lists.set(self.names)[name] then
        os.remove(self.path .. "/" .. name)
      end
    end
  end
  core.sync(paths.folder(self.path))
end

---What is left in the hidden folder is unfinished, replaced, or a second link to a user's file.
function Folder:__close()
  for _, file in pairs(self.files) do
    file:close()
  end
  remove_all(self.staging)
end

return folder

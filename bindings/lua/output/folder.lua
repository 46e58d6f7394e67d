-- An output folder that is complete or untouched, whatever happens. For the main thread only.
--
-- Files are written to a staging folder, which is hidden beside it and has the same rights. The user's
-- other files are linked into that one, and the two folders then change places in one step. Where the
-- system cannot do so, or cannot copy the rights, the finished files are renamed into place one by
-- one, the manifest last.
local core = require "core"
local hidden_folder = require "lua.output.hidden_folder"
local lists = require "lua.sandbox.lists"
local paths = require "lua.sandbox.paths"

---@class private.Folder
---@field path string
---@field shown string as the user typed it
---@field staging string
---@field in_place? boolean the files are to be renamed one by one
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

---@param name string such as "a/b/c.csv"
---@return string[] subfolders such as "a" and "a/b"
local function subfolders_of(name)
  local subfolders = {}
  for slash in name:gmatch("()/") do
    subfolders[#subfolders + 1] = name:sub(1, slash - 1)
  end
  return subfolders
end

---@param self private.Folder
---@param cause string
---@param way_out string
local function refuse(self, cause, way_out)
  local text = 'cannot write "%s": %s; %s or choose another folder. Nothing in it was changed'
  error(text:format(self.shown, cause, way_out), 0)
end

---@param done any
---@param reason? string
---@return any done
function Folder:check(done, reason)
  if not done then
    refuse(self, (reason or ""):gsub("^/.*: ", ""), "make room")
  end
  return done
end

---@param self private.Folder
---@param path string
---@param shown string
local function refuse_read_only(self, path, shown)
  local kind = core.kind_of(path, true)
  if (kind == "file" or kind == "folder") and not core.may_change(path) then
    refuse(self, shown .. " is read-only", "make it writable")
  elseif kind == "file" and core.is_held(path) then
    refuse(self, shown .. " is open in another program, such as Excel", "close it")
  end
end

---Refuses if a file is held open or read-only, or the folder that it would be written in or removed from.
---@param name string
function Folder:check_writable(name)
  local nearest
  for _, subfolder in ipairs(subfolders_of(name)) do
    if core.kind_of(self.path .. "/" .. subfolder) then
      nearest = subfolder
    end
  end
  if nearest then
    refuse_read_only(self, self.path .. "/" .. nearest, nearest)
  end
  refuse_read_only(self, self.path .. "/" .. name, name)
end

---@param path string an output folder that exists
---@return string? staging one that can change places with it
local function stage_beside(path)
  if paths.is_within(paths.absolute("."), path) then
    return nil -- a folder that someone is working in must stay the same folder
  end
  local staging = hidden_folder.make(paths.folder(path), path)
  if staging and not (core.same_device(staging, path) and core.copy_folder_access(path, staging)) then
    hidden_folder.remove(paths.folder(staging))
    return nil
  end
  return staging
end

---@param typed string
---@return private.Folder
function folder.open(typed)
  local path = paths.absolute(typed)
  local self = setmetatable({ path = path, shown = typed, names = {}, files = {}, stale = {} }, Folder)
  local kind = core.kind_of(path, true)
  if kind and kind ~= "folder" then
    refuse(self, "it is not a folder", "move it")
  elseif not core.allows_name(path) then
    refuse(self, "this system allows no such name", "rename it")
  end
  refuse_read_only(self, path, "it")
  hidden_folder.remove_abandoned(path)
  if kind then
    local beside = stage_beside(path)
    self.in_place = not beside
    self.staging = beside or self:check(hidden_folder.make(path, path))
  else
    local made, reason = make_folders(paths.folder(path))
    if not made then
      refuse(self, reason or "", "check its drive and your rights,")
    end
    self.staging = self:check(hidden_folder.make(paths.folder(path), path))
  end
  return self
end

---Makes a subfolder of the staging folder, in which files get the group and ACL that they would in the old one.
---@param self private.Folder
---@param name string
local function stage_subfolder(self, name)
  local old, new = self.path .. "/" .. name, self.staging .. "/" .. name
  self:check(core.make_folder(new))
  if core.kind_of(old, true) ~= "folder" or not core.may_change(old) or core.copy_folder_access(old, new) then
    return
  end
  -- A folder that is made in the old one inherits what could not be copied.
  local heir = old .. "/" .. hidden_folder.name(self.path)
  self:check(core.make_folder(heir))
  local moved, reason = os.rename(heir, new)
  os.remove(heir)
  self:check(moved, reason)
  self.in_place = true
end

---Adds to a file.
---@param name string
---@param ... string
function Folder:write(name, ...)
  if not self.files[name] then
    local path = self.staging .. "/" .. name
    if not folder.is_safe(name) or core.kind_of(path) then
      error(('cannot write "%s", as the name is taken or leads out of the folder; choose another'):format(name), 0)
    elseif not core.allows_name(path) then
      error(('cannot write "%s", as this system allows no such name; choose another'):format(name), 0)
    end
    self:check_writable(name)
    for _, subfolder in ipairs(subfolders_of(name)) do
      if core.kind_of(self.staging .. "/" .. subfolder) ~= "folder" then
        stage_subfolder(self, subfolder)
      end
    end
    self.files[name] = self:check(io.open(path, "wb"))
    self.names[#self.names + 1] = name
  end
  self:check(self.files[name]:write(...))
end

---Ends a file. It goes to the disk while the run goes on, and `commit` waits for it.
---@param name string
---@return string sha256
function Folder:close(name)
  local file, path = self.files[name], self.staging .. "/" .. name
  self.files[name] = nil
  self:check(file:close())
  core.start_sync(path)
  return core.file_sha256(path)
end

---Refuses to replace what the run has read, a folder, or anything by way of a link.
---@param self private.Folder
---@param name string
---@param is_input? fun(path: string): boolean
local function check_place(self, name, is_input)
  local path = self.path .. "/" .. name
  if is_input and is_input(path) then
    refuse(self, name .. " is an input of this run", "rename it")
  elseif core.kind_of(path, true) == "folder" then
    refuse(self, name .. " is a folder", "rename it")
  end
  for _, subfolder in ipairs(subfolders_of(name)) do
    local kind = core.kind_of(self.path .. "/" .. subfolder, true)
    if kind and kind ~= "folder" then
      refuse(self, subfolder .. " is not a folder", "rename it")
    end
  end
  self:check_writable(name)
end

---Waits until a file is on the disk, and gives it the rights of the one that it replaces.
---@param self private.Folder
---@param name string
local function finish_file(self, name)
  local old, new = self.path .. "/" .. name, self.staging .. "/" .. name
  if self.files[name] then
    self:close(name)
  end
  self:check(core.sync(new))
  if core.kind_of(old) == "file" then
    local copied, reason = core.copy_file_access(old, new)
    if not copied then
      refuse(self, ("the new %s cannot be given the old one's rights (%s)"):format(name, reason), "move the old one")
    end
  end
end

---Gives a second name to a file that is about to be replaced, unless an earlier run wrote it so.
---@param self private.Folder
---@param name string
---@return private.Message? notice
local function keep_users_file(self, name)
  local path = self.path .. "/" .. name
  if self.stale[paths.relative(core.spelling(path), self.path)] or not core.kind_of(path, true) then
    return nil
  end
  local hash = core.file_sha256(path)
  if hash and hash == core.file_sha256(self.staging .. "/" .. name) then
    return nil
  end
  local kept, count = path .. ".kept", 1
  while core.kind_of(kept, true) do
    count = count + 1
    kept = ("%s.kept-%d"):format(path, count)
  end
  if not core.link(path, kept) then
    self:check(os.rename(path, kept))
  end
  local text = ("no earlier run wrote it as it was, so it is kept as %s"):format(paths.base(kept))
  return { kind = "file_kept", place = self.shown:gsub("/*$", "/", 1) .. name, text = text }
end

---Links into the staging folder all that the old one has and that this run does not replace.
---@param self private.Folder
---@param below string "" or "sub/"
---@return boolean
local function link_others(self, below)
  local old, new = self.path .. "/" .. below, self.staging .. "/" .. below
  local names = core.list(old)
  if not (names and make_folders(new) and core.same_device(old, new)) then
    return false
  end
  for _, name in ipairs(names) do
    local linked = true
    if core.kind_of(old .. name, true) == "folder" then
      linked = link_others(self, below .. name .. "/")
    elseif not self.stale[below .. name] and not core.kind_of(new .. name, true) then
      linked = core.link(old .. name, new .. name)
    end
    if not linked then
      return false
    end
  end
  return core.copy_folder_access(old, new)
end

---Makes the folders that a file is to be in. Where "North" is there and answers to "NORTH", an empty one makes way.
---@param self private.Folder
---@param name string
---@return boolean? made
---@return string? reason
local function make_place(self, name)
  local parent = paths.folder(self.path .. "/" .. name)
  if core.spelling(parent) ~= parent then
    os.remove(parent)
  end
  return make_folders(parent)
end

---Earlier files go first: on a disk that ignores letter case, an old name may lead to a new file.
---@param self private.Folder
local function replace_one_by_one(self)
  local written, has_changed = lists.set(self.names), false
  ---@param name string
  ---@param done any
  ---@param reason? string
  local function check(name, done, reason)
    if has_changed and not done then
      local text = 'cannot write "%s" in full: %s: %s; it now holds files of two runs, so mend that and run again'
      error(text:format(self.shown, name, reason), 0)
    end
    self:check(done, reason)
  end
  for name in pairs(self.stale) do
    if not written[name] and os.remove(self.path .. "/" .. name) then
      has_changed = true
    end
  end
  for _, name in ipairs(self.names) do
    check(name, make_place(self, name))
  end
  for _, name in ipairs(self.names) do
    check(name, os.rename(self.staging .. "/" .. name, self.path .. "/" .. name))
    has_changed = true
  end
  core.sync(self.path)
end

---Puts the new files in place.
---@param is_input? fun(path: string): boolean whether the run has read a file, which then must not be replaced
---@return private.Message[] notices
function Folder:commit(is_input)
  refuse_read_only(self, self.path, "it")
  for name in lists.pairs(self.stale) do
    self:check_writable(name)
  end
  for _, name in ipairs(self.names) do
    check_place(self, name, is_input)
    finish_file(self, name)
  end
  local notices = {}
  for _, name in ipairs(self.names) do
    local notice = keep_users_file(self, name)
    if notice then
      notices[#notices + 1] = notice
    end
  end
  if not core.kind_of(self.path) then
    self:check(os.rename(self.staging, self.path))
  elseif self.in_place or not (link_others(self, "") and core.exchange(self.staging, self.path)) then
    replace_one_by_one(self)
  end
  core.sync(paths.folder(self.path))
  return notices
end

---What is left in the hidden folder is unfinished, replaced, or a second link to a user's file.
function Folder:__close()
  for _, file in pairs(self.files) do
    file:close()
  end
  hidden_folder.remove(paths.folder(self.staging))
end

return folder

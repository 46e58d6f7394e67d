-- The folder of `diff --out`. It lists what it wrote, so that the next `diff` replaces only files that nobody edited.
local Outputs = require "lua.output.outputs"
local core = require "core"
local folders = require "lua.output.folder"

---@class private.RecalculationFiles
---@field folder private.Folder
---@field settings private.OutputSettings
local Files = {}
Files.__index = Files

---In the form of sha256sum.
local list_name = "recalculation.sha256"

---@param folder private.Folder
---@param tasks {country: string}[]
---@return private.RecalculationFiles
function Files.new(folder, tasks)
  local codes = {}
  for i, task in ipairs(tasks) do
    codes[i] = task.country
  end
  local settings = { folders = Outputs.folders(codes), scratch = folder.staging }
  return setmetatable({ folder = folder, settings = settings }, Files)
end

---@param files private.File[]
function Files:add(files)
  local folder = self.folder
  for _, file in ipairs(files) do
    folder:write(file.name, folder:check(file.content, file.problem))
    folder:write(list_name, ("%s  %s\n"):format(folder:close(file.name), file.name))
  end
end

---@param path string
---@return string empty if there is no such file
local function text_of(path)
  local file <close> = core.kind_of(path, true) == "file" and io.open(path, "rb")
  return file and file:read("a") or ""
end

---@param context private.Context
function Files:finish(context)
  local folder = self.folder
  for hash, name in text_of(folder.path .. "/" .. list_name):gmatch("(%x+)  ([^\n]+)") do
    local path = folder.path .. "/" .. name
    local is_ours = folders.is_safe(name) and name:find("recalculation%.%a+$") and core.real_path(path) == path
    folder.stale[list_name], folder.stale[name] = true, is_ours and core.file_sha256(path) == hash or nil
  end
  folder:close(list_name)
  Outputs.commit(context, folder)
end

return Files

-- The hidden folder in which an output folder is built. Only the user can enter it, and its name
-- holds the id of the process, so that a later run can tell when it was left by one that was killed.
local core = require "core"
local paths = require "lua.sandbox.paths"

local hidden_folder = {}

---@param output string the output folder
---@return string
local function prefix_for(output)
  return (".%s.refcarbon-"):format((paths.base(output):gsub(":$", ""))) -- a drive's colon is in no name
end

---@param output string
---@return string
function hidden_folder.name(output)
  return prefix_for(output) .. core.process_id()
end

---@param path string
function hidden_folder.remove(path)
  if core.kind_of(path, true) == "folder" then
    if not core.may_change(path) then
      core.make_private(path)
    end
    for _, name in ipairs(core.list(path) or {}) do
      hidden_folder.remove(path .. "/" .. name)
    end
  end
  os.remove(path)
end

---Removes those that killed runs left beside an output folder, or in it.
---@param output string
function hidden_folder.remove_abandoned(output)
  local prefix = prefix_for(output)
  for _, parent in ipairs { paths.folder(output), output } do
    for _, name in ipairs(core.list(parent) or {}) do
      local process = name:sub(1, #prefix) == prefix and math.tointeger(tonumber(name:match("^%d+$", #prefix + 1)))
      if process and (process == core.process_id() or not core.is_running(process)) then
        hidden_folder.remove(parent .. "/" .. name)
      end
    end
  end
end

---@param parent string where to make it
---@param output string
---@return string? staging an empty folder in the hidden one, with the rights that any new folder in `parent` gets
---@return string? reason
function hidden_folder.make(parent, output)
  local hidden = paths.join(parent, hidden_folder.name(output))
  local made, reason = core.make_private_folder(hidden)
  if not made then
    return nil, reason
  end
  made, reason = core.make_folder(hidden .. "/new")
  if not made then
    os.remove(hidden)
    return nil, reason
  end
  return hidden .. "/new"
end

return hidden_folder

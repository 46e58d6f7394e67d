-- Where a worker's Lua state begins.
local rc = require "lua.module.rc"
local workers = require "lua.run.workers"

---@param work table
---@return function
local function serve(work)
  return workers.serve(work, rc)
end

return { serve = serve }

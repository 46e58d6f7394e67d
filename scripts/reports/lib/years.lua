-- The years that a report or a check leads with. A year of which the source lacks a part would mislead.
local years = {}

---@generic T: {partial: string?}
---@param all T[]
---@return T[] those that are complete; all, if none is
function years.complete(all)
  local complete = {}
  for _, year in ipairs(all) do
    complete[#complete + 1] = not year.partial and year or nil
  end
  return complete[1] and complete or all
end

---@generic T: {partial: string?}
---@param all T[]
---@return T
function years.latest(all)
  local complete = years.complete(all)
  return complete[#complete]
end

return years

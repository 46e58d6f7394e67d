-- The comparison needs figures that the Reference Approach does not, and may fail where it has a result.

---@param result rc.Result
---@param method "compare"|"reconcile"|"uncertainty"|"emissions"
---@param options? table
---@return any answer nil if there is none
---@return string? problem
return function(result, method, options)
  local ok, answer = pcall(result[method], result, options)
  return ok and answer or nil, not ok and tostring(answer) or nil
end

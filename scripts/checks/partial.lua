-- Names the years of which the source lacks a part. The other checks pass over them.

---@param results rc.Result[]
---@return rc.Finding[]
return function(results)
  local findings = {}
  for _, result in ipairs(results) do
    findings[#findings + 1] = result.partial
        and {
          id = "partial_year",
          year = result.year,
          text = ("%d is not complete: the source has %s."):format(result.year, result.partial),
          advice = "Leave the year out until the source has it whole, or report it as provisional.",
        }
      or nil
  end
  return findings
end

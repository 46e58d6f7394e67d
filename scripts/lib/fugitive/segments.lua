-- The sources of oil and gas that an edition has, from segments.csv.
local rc = require "refcarbon"
local throughput = require "./throughput"

---The options that choose among an edition's factors. The first word of each is its default.
local choices = {
  oil = { "weighted", "conventional", "heavy", "thermal" },
  practice = { "higher", "lower" },
  region = {
    "rest_of_world",
    "western_europe",
    "usa_and_canada",
    "former_ussr_and_eastern_europe",
    "other_oil_exporters",
  },
}

---@param estimate fugitive.Estimate
---@return fugitive.Source[]
return function(estimate)
  local sources = {}
  for _, row in ipairs(rc.read "segments.csv") do
    local option, word = (row.choice or ""):match "^(%a+)=(.+)$"
    local words = choices[option]
    if option and estimate.options[option] then
      estimate:choose(option, words)
    end
    if row.edition == estimate.edition and (not option or word == (estimate.options[option] or words[1])) then
      local source = { category = row.category, activity = row.activity, technology = row.technology }
      ---A default is told only if it is used.
      ---@return rc.Quantity?
      ---@return string?
      function source.amount()
        local amount, reason = throughput[row.throughput](estimate)
        if option and estimate.counts(amount) then
          estimate:choose(option, words)
        end
        return amount, reason
      end
      if row.share then
        ---@param whole rc.Quantity
        ---@return rc.Quantity
        function source.share(whole)
          local share = estimate:assume(row.share:match "%S+$", "fraction")
          return whole * (row.share:find "^1 %- " and 1 - share or share)
        end
      end
      sources[#sources + 1] = source
    end
  end
  return sources
end

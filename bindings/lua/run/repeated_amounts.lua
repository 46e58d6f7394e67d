-- Tells of an amount in an adjustment's table that names no country, once a second country has taken it.

---@param context private.Context
---@param first_country table<string, string> by the amount's place
---@param outcome private.Outcome
return function(context, first_country, outcome)
  for _, place in ipairs(outcome.amounts_for_all) do
    first_country[place] = first_country[place] or outcome.country
    if first_country[place] ~= outcome.country then
      local text = "this amount has no country, so it counts in every country of the run; add the column"
      context.tell { kind = "amount_repeated", place = place, text = text }
    end
  end
end

return function(results, options)
  local findings = {}
  for _, result in ipairs(results) do
    local excess = result.total.co2_kt - options.kt
    table.insert(findings, { id = "ceiling", text = "Too high.", advice = "Look.", year = result.year, fuel = "natural_gas", group = "gaseous", place = "supply.csv:2", co2_kt = excess })
  end
  table.insert(findings, { text = "A finding with the script's name." })
  return findings
end

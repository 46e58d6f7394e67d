-- Uses every documented call, with the scripts that inventory.lua names. It runs under the command and under lua5.4.
local rc = require "refcarbon"
local show = require "./show"

local function list(label, objects, names)
  io.write(show.list(label, objects, names))
end

local function one(label, object, names)
  list(label, { object }, names)
end

print("arg", arg[1], arg[2], "version", rc.version:find "^%d+%.%d+%.%d+" ~= nil)
print("key", rc.key "Gas/Diesel Oil (3)", rc.key "Pétrole brut")
print("country", rc.country "Ireland")
print("country", (rc.country "Exampland"))
print("options", rc.options({ share = 1 }, { share = "number", data = "string?" }).share, (pcall(rc.options, { shar = 1 }, { share = "number?" })))
rc.notice "from a free script"
list("read", rc.read "tanks.csv", "country year fuel value unit border_post amount file line place")
list("read", rc.read("ministry.csv", { decimal = "comma" }), "produit importations")

local node = "op left right value unit scale base_value base_unit basis keys blank kind source uncertainty lower upper place file sheet line what reason fuel flow"
local mass = rc.quantity(12, "kt", { uncertainty = 30, source = "a guess" })
local heat = rc.quantity(40, "GJ/t", { lower = 38, upper = 43, basis = "gross" })
local less = rc.quantity "500 t"
for _, q in ipairs { mass, heat, rc.quantity "NO", mass + less, mass - less, mass * heat, mass / less, -mass, 2 * mass, rc.min(mass, less), rc.max(mass, less, less) } do
  one(tostring(q), q:describe(), node)
end
print("number", show.value(mass:number "t"), show.value((mass / less):number()), "is " .. mass)
print("compare", mass > less, mass <= less, mass > 0, mass == rc.quantity "12000 t")
print("refused", (pcall(function()
  return mass + heat
end)))

local inventory = rc.inventory "inventory.lua"
print("title", inventory.title)
local results = rc.run(inventory)
list("result", results, "country country_name year basis incomplete")
local result = results[2]
local line = "level id name group kind energy_tj carbon_kt excluded_carbon_kt net_carbon_kt fraction_oxidised co2_kt notation energy carbon excluded_carbon net_carbon oxidised co2"
list("line", result.lines, line)
list("by name", { result.total, result.groups.solid, result.fuels.lignite, result.memo.biomass, result.memo.bunkers }, "level id co2_kt")
one("label", result.fuels.lignite.co2:describe(), "op what fuel flow value unit")
one("unadjusted", result:adjustments(), "unadjusted_co2_kt")
list("adjustment", result:adjustments(), "name co2_kt biomass_co2_kt bunkers_co2_kt")
list("factor", result:factors(), "fuel factor value flow country first_year last_year set step layer source reason place")
list("notice", result:notices(), "kind place")
list("notice", results[4]:notices(), "kind place")
for _, compared in ipairs { result:compare(), results[4]:compare() } do
  one("compare", compared, "source")
  list("compare", compared, "group reference_tj sectoral_tj energy_difference_pct reference_co2_kt sectoral_co2_kt co2_difference_pct")
  list("compare", compared, "reference_less_non_energy_tj less_non_energy_difference_pct sectoral_co2")
end
list("sectoral", result:sectoral { gwp = "AR4" }, "level category flow fuel group gas energy_tj emissions_kt emissions notation")
print("no fuel burnt", results[4]:sectoral(), results[4]:reconcile())
for _, cause in ipairs(result:reconcile()) do
  if cause.co2_kt ~= 0 then
    one("cause", cause, "group cause co2_kt co2")
    list("  fuel", cause.fuels, "fuel name co2_kt co2")
  end
end
for _, found in ipairs { result:uncertainty(), result:uncertainty { approach = 2, draws = 2000, seed = 3, threads = 2, since = results[1] } } do
  one("uncertainty", found, "approach draws seed")
  list("interval", found.lines, "level id name group co2_kt lower_kt upper_kt uncertainty_pct")
  list("by name", { found.total, found.fuels.lignite, found.groups.solid, found.memo.biomass, found.memo.bunkers }, "id lower_kt")
  list("input", found.inputs, "name kind fuel flow factor value uncertainty_pct share_pct place file sheet")
  list("trend", { found.trend }, "since change_pct lower_pct upper_pct uncertainty_points")
  list("bin", found.histogram or {}, "lower_kt upper_kt share_pct")
  list("notice", found.notices, "kind place")
end

local balance = result.balance
one("balance", balance, "country year basis")
one("fuel", balance:fuel "diesel", "id name group kind aliases place")
list("fuels", balance:fuels(), "id group kind")
list("solid fuels", balance:fuels { group = "solid", kind = "primary" }, "id")
one("flow", balance:flow "road", "id role sign category is_own")
list("flows", balance:flows(), "id role sign category is_own")
print("amount", balance:amount("lignite", "production"), balance:amount("lignite", "imports"), balance:energy("lignite", "production"))
print("energy", balance:apparent_consumption "natural_gas", balance:non_energy_use "natural_gas")
print("factor", balance:factor("lignite", "heat_content"), balance:factor("lignite", "heat_content", "production"))
list("entry", balance:entries(), "fuel flow amount detail reason adjustment step place file sheet")
list("entry", balance:entries { fuel = "natural_gas", flow = "imports" }, "amount line")
print("years", table.concat(balance:years(), ","), balance:in_year(2019):amount("natural_gas", "imports"), balance:in_year(1990))

local function halve(own)
  own:deduct { fuel = "natural_gas", amount = own:apparent_consumption "natural_gas" / 2, reason = "a scenario" }
end
one("function", rc.run({ data = "supply.csv", years = { 2020 }, units = inventory.units, adjust = { halve } })[1].total, "co2_kt")
one("path", rc.run("inventory.lua")[1].total, "co2_kt")
local ran, problem = pcall(rc.run, { country = "MLT", unit = "kt", data = { { "ministry.csv", importer = "./importer.lua", scale = 1, refuse = true } } })
print("out:error", ran, tostring(problem):find "refused by the importer" ~= nil)

-- init, test, factors, script, repl, the help, the man page and completion.
local t = require "tests.support"

local example = t.root .. "/scripts/inventories/exampland"

t.test("init writes an inventory that runs and passes its test, and overwrites nothing", function()
  local folder = t.folder { ["mine/notes.txt"] = "keep" }
  t.ok("init mine --country Kenya", folder)
  t.contains(t.ok("run mine --strict", folder).out, "Kenya (KEN), 2020")
  t.contains(t.ok("test mine", folder).out, "1 passed, 0 failed")
  t.contains(t.read(folder .. "/mine/.luarc.json"), ".refcarbon")
  t.contains(t.read(folder .. "/mine/.refcarbon/refcarbon.d.lua"), "---@class rc.Balance")
  t.shell("echo changed > mine/supply.csv; rm mine/inventory.lua", folder)
  t.refused("init mine", folder, "exists already, and nothing was written")
  t.equal(t.shell("cat mine/supply.csv mine/notes.txt; ls mine/inventory.lua", folder).out, "changed\nkeep")
end)

t.test("a case that fails says how, with status 3", function()
  local ran = t.run("test .", {
    ["a.test.lua"] = [[local data = "fuel,flow,value,unit\ncrude,imports,300,TJ\n"
      return {
        { name = "near enough", data = data, expect = { fossil = 22.4 }, tolerance = 0.5 },
        { name = "too far", data = data, expect = { crude_oil = { energy_tj = 301 } } },
        { name = "empty", data = data },
        { name = "misspelt", data = data, expect = { fosil = 22 } },
        { name = "field", data = data, expect = { fossil = 22 }, tolerence = 1 },
        { name = "hollow", data = data, expect = { fossil = {} } },
        { name = "any", data = data, expect = { fossil = 1 }, tolerance = 0 / 0 },
        { name = "no error", data = data, error = "x" },
        { name = "no notice", data = data, notice = "x" },
      }]],
  })
  t.equal(ran.status, 3)
  t.contains(
    ran.out,
    "ok     a.test.lua: near enough",
    "crude_oil energy_tj is 300; expected 301",
    "the case expects nothing",
    'unknown fuel "fosil"',
    'has no field "tolerence"; did you mean "tolerance"?',
    'expected an error with "x"; got none',
    'expected a notice with "x"',
    "1 passed, 8 failed"
  )
  t.refused("test .", {}, "has no cases")
  t.refused("test .", { ["a.test.lua"] = "return {}" }, "returns no plain list of cases")
end)

t.test("factors lists what is in force for a country and year, with its source", function()
  local folder = t.folder {
    ["f.csv"] = "fuel,factor,value,unit,country,year,source\nlignite,heat_content,5.5,TJ/kt,GR,2010-2019,PPC\n",
  }
  local function heat(words)
    return t.row(t.csv(t.ok("factors --fuel Lignite --format csv " .. words, folder).out), { factor = "heat_content" })
  end
  t.equal(heat("f.csv --country Greece --year 2019").source, "PPC")
  local default = heat "f.csv --country Greece --year 2020"
  t.equal(("%s %s %s"):format(default.value, default.lower, default.upper), "11.9 5.5 21.6")
  t.contains(t.ok("factors --fuel lpg").out, "44.8 to 52.2", "IPCC 2006 Guidelines Vol. 2 Table 1.2")
end)

t.test("the 2006 set has the 53 fuels, with the Guidelines' figures and limits", function()
  local source, rows = t.csv(t.read(t.shared "ipcc2006/fuels.csv")), t.csv(t.ok("factors --format csv").out)
  t.equal(#source, 53)
  for _, fuel in ipairs(source) do
    local carbon =
      t.row(rows, { fuel = fuel.id, factor = "carbon_content", lower = fuel.carbon_lower, upper = fuel.carbon_upper })
    t.near(carbon.value * 44000 / 12, fuel.co2_kg_per_tj, 0.005)
    if fuel.ncv_tj_per_gg ~= "" then
      t.equal(t.row(rows, { fuel = fuel.id, factor = "heat_content" }).value, fuel.ncv_tj_per_gg)
    end
  end
end)

t.test("every row of every shipped set has a source", function()
  for path in t.shell("ls factors/*/*.csv").out:gmatch "%S+" do
    for line, row in ipairs(t.csv(t.read(path))) do
      assert(#row.source > 10, path .. ":" .. line + 1)
    end
  end
end)

t.test("a free script gets its arguments, and may read those that are paths", function()
  local folder = t.folder {
    ["tools/total.lua"] = 'local rc = require "refcarbon"; io.write(arg[2], " "); print(#rc.run((...)))',
  }
  t.equal(t.ok(("script tools/total.lua %s --fast"):format(example), folder).out, "--fast 3\n")
end)

t.test("the REPL edits lines, recalls them and completes names on a real terminal", function()
  -- Each key goes in once the screen shows what the last one did.
  local folder = t.folder {
    ["drive.sh"] = ([[
      mkfifo keys; : > screen
      TERM=xterm script -qfec "refcarbon repl %s --year 2019" screen < keys > /dev/null & exec 3> keys
      await() { for _ in $(seq 400); do [ "$(grep -c -- "$1" screen)" -ge "${2:-1}" ] && return; sleep 0.05; done; kill $!; exit 9; }
      await '^> '
      printf 'balance:amo\t("lign\t", "production") * 3\1772\n' >&3; await '10,400 kt'; await '^> ' 2
      printf '\033[A\n' >&3; await '10,400 kt' 2; await '^> ' 3
      printf 'nonsense()\n' >&3; await 'unknown name'; await '^> ' 4
      printf 'print(6 * 7) while true do end\n' >&3; await '^42'; printf '\003' >&3; await 'by Ctrl-C'; await '^> ' 5
      printf '\004' >&3; wait $!]]):format(example),
  }
  t.equal(t.shell("sh drive.sh", folder).status, 0)
end)

t.test("in the REPL the balance can be tried out, and an endless loop ends only that line", function()
  local lines = [[
    local before = total()
    while true do end
    balance:deduct { fuel = "crude_oil",
      amount = "300 TJ", reason = "a try" }
    before - total()
    result.fuels.wood.energy
  ]]
  local ran = t.run(("repl %s --time-limit 0.3 < lines"):format(example), { lines = lines })
  t.equal(ran.out, "22 kt CO2\n15,288 TJ\n")
  t.contains(ran.err, "repl:1: the script ran past the time limit")
end)

local commands = {}
for name in t.ok("--help").out:match("Commands:(.-)\n\n"):gmatch "\n  (%S+)" do
  commands[#commands + 1] = name
end

t.test("each command has --help with an example, and the man page has each command and option", function()
  local page = t.read("docs/refcarbon.1"):gsub("\\%-", "-")
  assert(#commands >= 15)
  for _, name in ipairs(commands) do
    local help = t.ok(name .. " --help").out
    t.contains(help, "Example:\n  refcarbon " .. name)
    t.contains(page, ".BI " .. name .. " ")
    for option in help:gmatch "\n  (%-%-[%a-]+)" do
      t.contains(page, option)
    end
  end
  assert(t.ok("--version").out:find "^refcarbon %d+%.%d+%.%d+\n$")
end)

t.test("bash completes commands, options and their choices", function()
  for words, wanted in pairs {
    ["ver"] = "verify",
    ["run --fo"] = "--format",
    ["init mine --fr"] = "--from",
    ["run --basis g"] = "gross",
    ["run --factors us"] = "us-epa-1996 us-epa-2007",
    ["explain --fuel lig"] = "lignite",
  } do
    local line =
      ". bindings/cli/completion.bash; COMP_WORDS=(refcarbon %s); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _refcarbon refcarbon; echo ${COMPREPLY[*]}"
    t.equal(t.shell("bash -c " .. t.quote(line:format(words))).out, wanted .. "\n")
  end
end)

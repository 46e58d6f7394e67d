-- explain, --out and verify.
local t = require "tests.support"

local function example()
  local folder = t.folder()
  t.shell(("cp -r %s/scripts/inventories/exampland inv"):format(t.quote(t.root)), folder)
  return folder
end

local function snapshot(folder, name)
  return t.shell("find . -type f | sort | xargs sha256sum", folder .. "/" .. name).out
end

t.test("explain goes down to each row, factor source and script line", function()
  local how = "explain scripts/inventories/exampland --year 2019"
  t.contains(
    t.ok(how).out,
    "CO2 of fossil",
    "5,200 kt  [supply.csv:2]",
    "8.4 TJ/kt net  heat_content  [factors.csv:2]  made up",
    "IPCC 2006 Guidelines Vol. 2 Table 1.3",
    "[gas_losses.lua:7]  lost in transmission",
    "0.012  [gas_losses.lua:6]"
  )
  t.lacks(t.ok(how .. " --fuel lignite").out, "natural_gas")
  t.equal(#t.csv(t.ok(how .. " --depth 1 --format csv").out), 4)
  t.contains(t.ok(how .. " --fuel bunkers --format json").out, '"origin": "supply.csv:9"', '"children": [')
  t.refused(how .. " --fuel lignit", nil, 'did you mean "lignite"?')
  t.refused(how .. " --fuel lpg", nil, "has no supply or excluded carbon for lpg")
end)

t.test("explain copes with a script's very long sum, and with one that doubles", function()
  local folder = t.folder {
    ["s.csv"] = "country,year,fuel,flow,value,unit\nX,2020,crude,imports,1,TJ\n",
    ["a.lua"] = [[return function(b)
      local x, y = b:energy("crude", "imports"), b:energy("crude", "imports")
      for _ = 1, 5000 do x = x + 0 end
      for _ = 1, 60 do y = (y + y) / 2 end
      b:add { fuel = "crude", flow = "production", amount = x + y, reason = "r" } end]],
  }
  t.contains(t.ok("explain s.csv --adjust a.lua", folder).out, "(as above)")
end)

t.test("--out writes results, a ledger and a manifest whose hashes are SHA-256", function()
  local folder = example()
  local printed = t.ok("run inv --year 2019 --format csv --out out", folder).out
  t.equal(t.read(folder .. "/out/results.csv"), printed)
  t.equal(t.read(folder .. "/out/results.json"), t.ok("run inv --year 2019 --format json", folder).out)
  local ledger = t.csv(t.read(folder .. "/out/ledger.csv"))
  t.equal(t.row(ledger, { record = "data", fuel = "lignite", flow = "production" }).origin, "supply.csv:2")
  t.equal(t.row(ledger, { record = "adjustment" }).formula, '0.012 * energy("natural_gas", "imports")')
  t.equal(t.row(ledger, { fuel = "lignite", factor = "heat_content" }).source, "made up")
  local manifest = t.read(folder .. "/out/manifest.json")
  for name, path in pairs {
    ["supply.csv"] = "inv/supply.csv",
    ["gas_losses.lua"] = "inv/gas_losses.lua",
    ["refcarbon:factors/ipcc2006/factors.csv"] = t.root .. "/factors/ipcc2006/factors.csv",
    ["ledger.csv"] = "out/ledger.csv",
  } do
    t.contains(
      manifest,
      ('{"name": "%s", "sha256": "%s"}'):format(name, t.shell("sha256sum " .. path, folder).out:sub(1, 64))
    )
  end
  t.contains(manifest, '"format_version": 1', '"year": ["2019"]')
  t.equal(t.shell(("grep -rlF -e %s -e %s out"):format(folder, t.root), folder).out, "")
end)

t.test("two runs in other folders, locales and time zones give the same bytes, whatever a script does", function()
  local script = [[return function(b)
    local t, order = { x = 1, y = 2, zz = 3, w = 4, [2] = 5, [true] = 6 }, {}
    for key in pairs(t) do order[#order + 1] = tostring(key) end
    for key in next, t do order[#order + 1] = tostring(key) end
    local ties = {}
    for i = 1, 300 do ties[i] = { i } end
    table.sort(ties, function(a, c) return a[1] % 2 < c[1] % 2 end)
    local reason = ("%s %s %s %d"):format(table.concat(order, " "), {}, tostring(print), ties[150][1])
    b:deduct { fuel = "lignite", amount = math.random() * b:energy("lignite", "production"), reason = reason }
  end]]
  local snapshots = {}
  for i, setting in ipairs { "LC_ALL=C TZ=UTC", "LC_ALL=de_DE.UTF-8 LANG=de_DE.UTF-8 TZ=Asia/Tokyo" } do
    local folder = example()
    t.write(folder .. "/inv/odd.lua", script)
    local line = i == 1 and "%s refcarbon run inv --year 2019 --adjust inv/odd.lua --out out"
      or 'cd / && %s refcarbon run "$OLDPWD/inv" --year 2019 --adjust "$OLDPWD/inv/odd.lua" --out "$OLDPWD/out"'
    t.equal(t.shell(line:format(setting), folder).status, 0)
    t.contains(t.read(folder .. "/out/ledger.csv"), "true 2 w x y zz true 2 w x y zz table function 300")
    snapshots[i] = snapshot(folder, "out")
  end
  t.equal(snapshots[1], snapshots[2])
end)

t.test("a user's other files stay, and a failed run or a full disk leaves the folder untouched", function()
  local folder = example()
  t.write(folder .. "/out/notes/mine.txt", "keep")
  t.ok("run inv --year 2019 --out out", folder)
  t.ok("run ../inv --year 2020 --out .", folder .. "/out")
  t.equal(t.read(folder .. "/out/notes/mine.txt"), "keep")
  t.ok("verify out", folder)
  local before = snapshot(folder, "out")
  local full = t.shell("ulimit -f 4; refcarbon run inv --out out > /dev/null", folder)
  t.equal(full.status, 1)
  t.contains(full.err, 'cannot write "out"', "Nothing in it was changed")
  t.refused("run inv --year 1999 --out out", folder, "no rows")
  t.equal(snapshot(folder, "out"), before)
  t.equal(t.shell("ls -A", folder).out, "inv\nout\n")
end)

t.test("a run that is killed leaves the folder untouched, and the next one clears up", function()
  local folder = example()
  t.write(folder .. "/inv/slow.lua", 'return function(b) print "here" while true do end end')
  t.ok("run inv --year 2019 --out out", folder)
  local before = snapshot(folder, "out")
  t.shell(
    "mkfifo said; refcarbon run inv --adjust inv/slow.lua --out out 2> said & read x < said; kill -9 $!; wait; rm said",
    folder
  )
  t.equal(snapshot(folder, "out"), before)
  t.ok("run inv --year 2019 --out out", folder)
  t.equal(t.shell("ls -A", folder).out, "inv\nout\n")

  -- `sleep` never waits for the child that it inherits, which thus stays in the table of processes.
  t.shell(
    [[mkfifo ended; sh -c 'sh -c "mkdir .out.refcarbon-\$\$" > ended & exec sleep 20 > /dev/null' & cat ended
    sleep 0.2; refcarbon run inv --year 2019 --out out; kill $!; rm ended]],
    folder
  )
  t.equal(t.shell("ls -A", folder).out, "inv\nout\n")
end)

t.test("a file of the user's that has an output's name is kept", function()
  local folder = example()
  t.write(folder .. "/out/report.html", "mine")
  t.contains(t.ok("run inv --year 2019 --out out", folder).err, "it is kept as report.html.kept")
  t.shell("echo note >> out/results.csv", folder)
  t.ok("run inv/inventory.lua --year 2020 --out out", folder)
  t.equal(
    t.shell("cat report.html.kept; tail -1 results.csv.kept; ls *kept* | wc -l", folder .. "/out").out,
    "minenote\n2\n"
  )
  t.ok("run inv --year 2020 --out again", folder)
  t.equal(t.read(folder .. "/again/manifest.json"), t.read(folder .. "/out/manifest.json"))
end)

t.test("an input is never overwritten, and a full standard output is an error", function()
  local folder = t.folder { ["results.csv"] = "country,year,fuel,flow,value,unit\nX,2020,crude,imports,1,TJ\n" }
  t.contains(t.run("run results.csv --out .", folder).err, "results.csv is an input of this run")
  t.contains(t.read(folder .. "/results.csv"), "imports")
  t.contains(t.run("run results.csv --out results.csv", folder).err, "it is not a folder")
  t.refused("run results.csv > /dev/full", folder, "cannot write to standard output")
end)

t.test("verify works after a move, and names one changed digit in an input or an output", function()
  local folder = example()
  t.ok("run inv --year 2019 --out out", folder)
  t.shell("mkdir moved && mv inv out moved", folder)
  t.contains(t.ok("verify moved/out", folder).out, "Verified")
  local function after(change, ...)
    local ran = t.shell("rm -rf copy; cp -r moved copy; cd copy; " .. change .. "; refcarbon verify out", folder)
    t.equal(ran.status, 3)
    t.contains(ran.out, ...)
  end
  after(
    "sed -i s/5200/5201/ inv/supply.csv",
    "input supply.csv has changed",
    "output results.csv differs",
    "fuel lignite: co2_kt was"
  )
  after("sed -i s/4700/4701/ inv/supply.csv", "input supply.csv has changed", "No figure changed")
  after("sed -i s/1104/1105/ out/ledger.csv", "output ledger.csv has changed since it was written")
  after("rm out/results.json", "output results.json is missing")
  after("rm inv/factors.csv", "input factors.csv is missing", "no longer runs")
end)

t.test("--out writes the same under every command", function()
  local folder =
    t.folder { ["s.csv"] = "country,year,fuel,flow,value,unit\nX,2020,crude,imports,9,TJ\nX,2020,petrol,road,8,TJ\n" }
  t.ok("run s.csv --out run", folder)
  for _, command in ipairs { "sectoral", "reconcile" } do
    t.ok(("%s s.csv --out %s"):format(command, command), folder)
    t.ok("verify " .. command, folder)
    t.equal(t.read(("%s/%s/ledger.csv"):format(folder, command)), t.read(folder .. "/run/ledger.csv"))
  end
end)

t.test("under a later version, verify names the shipped files that changed, and says whether a figure did", function()
  local folder = example()
  t.ok("run inv --year 2019 --out out", folder)
  local path = folder .. "/out/manifest.json"
  t.write(path, (t.read(path):gsub('"version": "[^"]*"', '"version": "0.0.1"')))
  t.contains(t.ok("verify out", folder).out, "is from refcarbon 0.0.1", "No figure changed")
  t.write(path, (t.read(path):gsub('(ipcc2006/factors.csv", "sha256": ")%x', "%1x")))
  local ran = t.run("verify out", folder)
  t.equal(ran.status, 3)
  t.contains(ran.out, "shipped file refcarbon:factors/ipcc2006/factors.csv has changed", "No figure changed")
  t.write(path, (t.read(path):gsub('"format_version": 1', '"format_version": 2')))
  t.refused("verify out", folder, "format version 2 is from a later refcarbon")
  t.write(path, "{\n[")
  t.refused("verify out", folder, "out/manifest.json:2: the manifest is damaged")
  t.refused("verify inv", folder, 'cannot find "inv/manifest.json"')
end)

t.test("verify tells of an output folder that was moved without its inventory", function()
  local ran = t.shell(
    "refcarbon init k && refcarbon run k --out o && mkdir deep && mv o deep && refcarbon verify deep/o",
    t.folder()
  )
  t.equal(ran.status, 3)
  t.contains(ran.out, "input inventory.lua is missing", 'the inventory is not at "../k"')
end)

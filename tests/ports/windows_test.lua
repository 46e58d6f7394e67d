-- What is special to Windows, as far as Wine shows it. Wine makes a drive or share of a folder in dosdevices/, and
-- shows a link to a folder as a junction.
local t = require "tests.support"

local unpacked, devices = os.getenv "UNPACKED", os.getenv "WINEPREFIX" .. "/dosdevices"
local header = "country,year,fuel,flow,value,unit\n"
local data = header .. "X,2020,crude,imports,300,TJ\n"
local total = 300 * 20 * 44 / 12000

local function attach(folder, as)
  t.equal(t.shell(("mkdir -p unc/office && ln -sfn %s %s"):format(folder, as), devices).status, 0)
  return folder
end

local function snapshot(folder)
  return t.shell("find . | sort; find . -type f | sort | xargs sha256sum", folder).out
end

-- Runs a line as it would be typed in cmd, with %1 for the program.
local function in_cmd(line, folder)
  t.write(folder .. "/line.bat", ("@chcp 65001 >nul\r\n@%s\r\n"):format(line))
  return t.shell([[wine cmd /c line.bat "$(winepath -w "$UNPACKED/refcarbon.exe")"]], folder)
end

-- Runs refcarbon on a console, where the user types a line. Gives the screen's text without its layout.
-- Wine makes the terminal raw only at the first read. Until then, it would turn an early Enter into a line feed.
local function on_console(words, typed, folder)
  local wait = "for _ in $(seq 300); do grep -qs '%s' screen && break; sleep 0.1; done"
  words = "stty -icrnl -icanon; exec " .. words
  local line = ("{ %s; printf %s; } | timeout 60 script -qfec %s screen"):format(wait:format(typed.after), t.quote(typed.text), t.quote(words))
  return (t.shell(line, folder).out:gsub("\27%[[%d;?]*[HCK]", " "):gsub("\27%[[%d;?]*%a", ""):gsub("%s+", " "))
end

t.test("the zip has the page, the manual and the licences, and needs only Windows' own libraries", function()
  t.contains(t.read(unpacked .. "/refcarbon.html"), "Content-Security-Policy")
  t.contains(t.read(unpacked .. "/docs/tutorial.html"), "<code>supply.csv</code>:")
  t.contains(t.read(unpacked .. "/docs/refcarbon.txt"), "--time-limit")
  t.contains(t.read(unpacked .. "/licences.txt"), "==== lua5.4", "==== libxlsxwriter", "==== libzip", "==== mingw-w64")
  t.equal(t.shell(("diff -r scripts %s/scripts && diff -r factors %s/factors"):format(t.quote(unpacked), t.quote(unpacked))).status, 0)
  local libraries = t.shell("x86_64-w64-mingw32-objdump -p refcarbon.exe | sed -n 's/.*DLL Name: //p' | sort | xargs", unpacked)
  t.equal(libraries.out, "ADVAPI32.dll KERNEL32.dll msvcrt.dll\n")
end)

t.test("the manual's links lead to its pages, headings and pictures", function()
  local count = 0
  for page in t.shell("find . -name '*.html' ! -name refcarbon.html", unpacked).out:gmatch "%S+" do
    for link, heading in t.read(unpacked .. "/" .. page):gsub("<img src", "<a href"):gmatch '<a href="([^"#:]*)#?([^":]*)"' do
      local text = t.read(unpacked .. "/" .. (link == "" and page or page:match "^.*/" .. link))
      assert(heading == "" or text:find(('id="%s"'):format(heading), 1, true), ("%s: %s#%s"):format(page, link, heading))
      count = count + 1
    end
  end
  assert(count > 50)
end)

t.test("a path may have a drive, backslashes, any letter case and any alphabet", function()
  local folder = attach(t.folder { ["Données 数据/Supply.csv"] = data }, "p:")
  for _, path in ipairs {
    [[P:\Données 数据\Supply.csv]],
    [[p:/données 数据/SUPPLY.CSV]],
    [[\\?\P:\Données 数据\Supply.csv]],
    [[\Données 数据\Supply.csv]],
    [[P:Données 数据\Supply.csv]],
    [[.\Données 数据\..\Données 数据\Supply.csv]],
  } do
    t.near(t.total(t.quote(path), folder), total)
  end
  t.ok([[run 'p:\données 数据\supply.csv' --out 'P:\résultats\2020\']], folder)
  t.contains(t.read(folder .. "/résultats/2020/manifest.json"), '"../../Données 数据"', '"name": "Supply.csv"')
  t.equal(t.shell(t.quote(os.getenv "NATIVE") .. " verify résultats/2020", folder).status, 0)
end)

t.test("an inventory that is written with backslashes runs and verifies on Linux too", function()
  local inventory = [[return require("refcarbon").inventory { data = "data\\s.csv" }]]
  local folder = t.folder { ["inv/data/s.csv"] = data, ["inv/inventory.lua"] = inventory }
  t.ok([[run 'inv\' --out out]], folder)
  t.contains(t.shell(t.quote(os.getenv "NATIVE") .. " verify out", folder).out, "Verified")
end)

t.test("the first slips get their way out: a lone backslash in Lua, an absent drive, a space in a name", function()
  for _, path in ipairs { [[D:\data\s.csv]], [[C:\users\s.csv]] } do
    t.refused("run .", { ["inventory.lua"] = ('return { data = "%s" }'):format(path) }, "inventory.lua:1: ", "write / between")
  end
  t.refused([[run s.csv --out 'K:\out']], { ["s.csv"] = data }, 'cannot write "K:\\out"', "check its drive")
  t.contains(t.ok("init 'My inventory'", {}).out, 'refcarbon run "My inventory"')
end)

t.test("a name whose letter case is not the disk's is refused in an inventory, as Linux and the page would", function()
  local folder = t.folder { ["Supply.csv"] = data, ["inventory.lua"] = 'return require("refcarbon").inventory { data = "supply.csv" }' }
  t.refused("run .", folder, '"supply.csv" is spelt "Supply.csv" on the disk')
end)

t.test("the inventory may be on a share, and its results on a drive", function()
  attach(t.folder { ["energy/s.csv"] = data }, "unc/office/stats")
  local results = attach(t.folder(), "q:")
  t.ok([[run '\\Office\Stats\energy\s.csv' --out 'Q:\out']], t.folder())
  t.near(t.row(t.csv(t.read(results .. "/out/results.csv")), { level = "total" }).co2_kt, total)
  t.ok([[run '\\office\stats\energy\s.csv' --out '\\office\stats\out']], t.folder())
  t.contains(t.ok([[verify '\\office\stats\out']], t.folder()).out, "Verified")
  t.contains(t.ok([[verify 'Q:\out' --allow-read '\\office\stats']], t.folder()).out, "Verified")
end)

t.test("the results may go to the top of a drive or share", function()
  for place, as in pairs { ["'S:\\'"] = "s:", ["'\\\\office\\top'"] = "unc/office/top" } do
    local top, folder = attach(t.folder(), as), t.folder { ["s.csv"] = data }
    t.ok("run s.csv --out " .. place, folder)
    t.contains(t.ok("verify " .. place, folder).out, "Verified")
    t.equal(t.shell("ls -A | grep '^[.]'", top).out, "")
  end
end)

t.test("a quoted folder may end in a backslash, as PowerShell completes it", function()
  local folder = t.folder { ["My data/s.csv"] = data }
  t.equal(in_cmd([[%1 run ".\My data\" --out "My results\"]], folder).err, "")
  t.near(t.row(t.csv(t.read(folder .. "/My results/results.csv")), { level = "total" }).co2_kt, total)
end)

t.test("other words are read by Windows' rules, and a star stays a star", function()
  local folder = t.folder { ["a.lua"] = 'print(table.concat(arg, "|"))' }
  local line = [[%1 script a.lua *.lua "" "a b"c  "say \"hi\" now" "5\" pipe" "d e\\" f\\g "h""i" j\\\"k]]
  t.equal(in_cmd(line, folder).out, [[*.lua||a bc|say "hi" now|5" pipe|d e\|f\\g|h"i|j\"k]] .. "\n")
end)

t.test("a path may be far longer than 260 characters", function()
  local deep = (("é"):rep(60) .. "/"):rep(7)
  local folder = t.folder { [deep .. "s.csv"] = data }
  for _ = 1, 2 do
    t.ok(("run %ss.csv --out %sout"):format(deep, deep), folder)
  end
  t.contains(t.ok("verify " .. deep .. "out", folder).out, "Verified")
end)

t.test("a result that another program holds open is named, and the old folder stays whole", function()
  local folder = t.folder { ["old.csv"] = data, ["new.csv"] = data:gsub("300", "600") }
  t.ok("run old.csv --out out", folder)
  -- As Excel does, cmd lets others read the file that it has open, and not replace it.
  local function while_open(file, words)
    return in_cmd(("%%1 %s < %s"):format(words, file), folder)
  end
  for _, name in ipairs { "tables.xlsx", "results.csv", "manifest.json" } do
    local before = snapshot(folder .. "/out")
    local ran = while_open("out\\" .. name, "run new.csv --out out")
    t.contains(ran.err, name .. " is open in another program, such as Excel; close it", "Nothing in it was changed")
    t.equal(snapshot(folder .. "/out"), before)
  end
  t.contains(while_open("out\\tables.xlsx", "verify out").out, "Verified")
  t.equal(while_open("new.csv", "run new.csv --out out").err, "")
  t.near(t.row(t.csv(t.read(folder .. "/out/results.csv")), { level = "total" }).co2_kt, 2 * total)
  t.equal(t.shell("ls -A out | grep '^[.]\\|kept'", folder).out, "")
end)

t.test("a result never replaces an input whose name differs only in case", function()
  local folder = t.folder { ["Results.CSV"] = data }
  t.contains(t.run("run Results.CSV --out .", folder).err, "results.csv is an input of this run")
  t.equal(t.read(folder .. "/Results.CSV"), data)
end)

t.test("a result whose name has changed only in case replaces the earlier one", function()
  local two = data .. "North,2020,crude,imports,30,TJ\n"
  local folder = t.folder { ["a.csv"] = two, ["b.csv"] = two:gsub("North", "NORTH") }
  t.ok("run a.csv --out out", folder)
  t.equal(t.ok("run b.csv --out out", folder).err, "")
  t.equal(t.shell("ls -d [Nn]*/*", folder .. "/out").out, "NORTH/report.html\nNORTH/tables.xlsx\n")
  t.contains(t.shell(t.quote(os.getenv "NATIVE") .. " verify out", folder).out, "Verified")
end)

t.test("a script reads nothing outside its folder, however the name is spelt", function()
  local table_text = "name,value\nword,42\n"
  local folder = attach(t.folder { ["secret.csv"] = table_text, ["inv2/secret.csv"] = table_text, ["inv/own.csv"] = table_text, ["inv/s.csv"] = data }, "r:")
  attach(folder, "unc/office/private")
  t.write(folder .. "/inv/own.csv:hidden", table_text) -- Wine has no streams, so files stand in for them and for devices
  t.write(folder .. "/inv/con.csv", table_text)
  t.shell("ln -s .. inv/junction", folder)
  local names = {
    [[..\secret.csv]],
    [[..\INV2\secret.csv]],
    [[..\INV\..\Secret.CSV]],
    [[R:\secret.csv]],
    [[r:..\secret.csv]],
    [[\secret.csv]],
    [[\\?\R:\secret.csv]],
    [[\\.\R:\secret.csv]],
    [[\??\R:\secret.csv]],
    [[\\office\private\secret.csv]],
    [[\\?\UNC\office\private\inv\own.csv]],
    [[.. \secret.csv]],
    [[junction\secret.csv]],
    [[JUNCTION\secret.csv]],
    "own.csv:hidden",
    "own.csv::$DATA",
    "own.csv.",
    "con.csv",
    "NUL",
    "CONIN$",
    "COM1",
  }
  local lines = {}
  for i, name in ipairs(names) do
    lines[i] = ("print(%d, pcall(rc.read, %q))"):format(i, name)
  end
  local script = 'local rc = require "refcarbon"\nassert(rc.read("own.csv")[1].value == 42)\n%s\nreturn rc.inventory { data = "s.csv" }'
  t.write(folder .. "/inv/inventory.lua", script:format(table.concat(lines, "\n")))
  local printed = "\n" .. t.run("run inv", folder).err
  for i, name in ipairs(names) do
    local answer = printed:match("\n" .. i .. "\t([^\n]*)") or printed
    assert(answer:find "^false\t.*may not read" or answer:find "^false\t.*cannot find", name .. ": " .. answer)
  end
  t.contains(t.run([[run inv --allow-read 'R:\SECRET.csv']], folder).err, "1\ttrue")
end)

t.test("a report cannot write to a device, a stream or another drive", function()
  for _, name in ipairs { "nul", "con.txt", "notes.txt:hidden", "R:/a.txt", "notes.", "Results.csv" } do
    local folder = t.folder {
      ["s.csv"] = data,
      ["report.lua"] = ("return function() return { [%q] = 'text' } end"):format(name),
      ["inventory.lua"] = 'return require("refcarbon").inventory { data = "s.csv", reports = { "report.lua" } }',
    }
    local before, ran = snapshot(folder), t.run("run . --out out", folder)
    assert(ran.status == 1 and ran.err:find 'cannot write "', name .. ": " .. ran.err)
    t.contains(ran.err, name)
    t.equal(snapshot(folder), before)
  end
  t.refused("run s.csv --out nul", { ["s.csv"] = data }, 'cannot write "nul": this system allows no such name')
end)

t.test("the console shows and takes any alphabet", function()
  local folder = t.folder { ["s.csv"] = data }
  t.contains(on_console("refcarbon repl s.csv", { after = ">", text = 'utf8.len("Жé€") .. "\\\\u{416}\\\\u{E9}"\rexit\r' }, folder), "3Жé")
end)

t.test("Ctrl-C stops a long run, and leaves no output", function()
  local folder = t.folder { ["s.csv"] = data }
  local screen = on_console("refcarbon uncertainty s.csv --approach 2 --draws 1e9 --out out", { after = "%", text = "\3" }, folder)
  t.contains(screen, "stopped; nothing was written")
  t.equal(t.shell("ls -A", folder).out, "s.csv\nscreen\n")
end)

t.test("a double click points to the page, and waits", function()
  local folder = t.folder()
  t.shell('cp "$UNPACKED/refcarbon.exe" .', folder)
  local screen = on_console("wine refcarbon.exe", { after = "Enter", text = "\r\r" }, folder)
  t.contains(screen, "open refcarbon.html", "Press Enter to open the page", "Unpack the whole zip file")
  t.contains(t.run("").err, "refcarbon")
  t.lacks(t.run("").out, "Press Enter")
end)

t.test("the command runs test cases, and tells a failure", function()
  for file in t.shell("find tests/scripts -name '*.test.lua'").out:gmatch "%S+" do
    assert(t.ok("test " .. t.quote((file:gsub("/", "\\")))).out:find "%f[%d][1-9]%d* passed, 0 failed", file)
  end
  local folder = t.folder()
  t.ok("init mine", folder)
  t.ok("test mine", folder)
  t.shell("sed -i 's/options.share/2 * &/' mine/gas_losses.lua", folder)
  t.contains(t.run("test mine", folder).out, "gas_losses")
  assert(t.run("test mine", folder).status ~= 0)
end)

-- What a piece of work needs besides its own arguments: the files that it may read, how to read them, and where its
-- notices go. It is passed down, and a step that needs another makes a copy.
local account = require "lua.sandbox.account"
local core = require "core"
local lists = require "lua.sandbox.lists"
local messages = require "lua.sandbox.messages"
local paths = require "lua.sandbox.paths"
local strict = require "lua.sandbox.strict"

---@class private.Usage what some work has read
---@field files table<string, string> the SHA-256 by name, or "" if the workspace keeps none

---@class private.Context
---@field space private.Workspace
---@field tell fun(notice: private.Message) the one way out for a notice
---@field ask fun(question: private.Question) hears what would settle an error
---@field print fun(text: string) takes what scripts print
---@field progress fun(task: string, done: number)
---@field threads integer how many it may use
---@field usage private.Usage
---@field account private.Account
---@field units lightuserdata what ambiguous units mean
---@field decimal? string "point" or "comma"
---@field may_wait? boolean it is a free script's or the REPL's, whose clock stands still during a run
---@field step? private.StepCall|false in a call of an adjustment, importer, check or report
---@field year? private.Year|false the one that the script may change
---@field basis? string|false that year's, for the script's arithmetic
---@field branches? table|false where that year's scripts looked at a value
local Context = {}
Context.__index = Context

local context = { words = paths.home .. "/factors/words.csv" }

---The words of other languages are the same for all the work of a Lua state.
local has_words = false

local function load_words()
  local book = core.read(context.words, context.words)
  core.use_vocabulary(core.vocabulary(book:open()[1]))
  book:close()
  has_words = true
end

function context.ignore() end

---@return private.Usage
function context.new_usage()
  return { files = {} }
end

---@param text string
local function print_to_stderr(text)
  core.write(2, text)
end

---@param space private.Workspace
---@param tell fun(notice: private.Message)
---@return private.Context
function context.new(space, tell)
  if not has_words then
    load_words()
  end
  return setmetatable({
    space = space,
    tell = tell,
    ask = context.ignore,
    print = print_to_stderr,
    progress = context.ignore,
    threads = core.processors(),
    usage = context.new_usage(),
    account = account.new(),
    units = core.units("", {}),
  }, Context)
end

---A copy with some fields changed.
---@param changes table
---@return private.Context
function Context:with(changes)
  return setmetatable(lists.merge(self, changes), Context)
end

---A copy that gives no notice and prints nothing, for work that is done a second time.
---@return private.Context
function Context:quiet()
  local ignore = context.ignore
  return self:with { tell = ignore, ask = ignore, print = ignore, progress = ignore, account = account.new() }
end

---A copy that adds its notices to a list.
---@param list private.Message[]
---@return private.Context
function Context:keeping(list)
  ---@param notice private.Message
  local function keep(notice)
    list[#list + 1] = notice
  end
  return self:with { tell = keep }
end

---A copy for the files and scripts of one inventory.
---@param units {spelling: string, meaning: string}[] what ambiguous units mean
---@param decimal? string
---@return private.Context
function Context:for_inventory(units, decimal)
  local key = ""
  for _, reading in ipairs(units) do
    key = ("%s%q=%q"):format(key, reading.spelling, reading.meaning)
  end
  local copy = self:with { step = false, year = false, basis = false, branches = false, may_wait = false }
  copy.units, copy.decimal, copy.account = core.units(key, units), decimal, account.new()
  return copy
end

---Gives the notices among some messages, and raises the errors together.
---@param list private.Message[]
function Context:tell_or_raise(list)
  local errors = {}
  for _, message in ipairs(list) do
    if message.kind then
      self.tell(message)
    else
      errors[#errors + 1] = message
    end
  end
  messages.raise(errors)
end

---Notes that this work rests on a file, which the workspace may have read earlier.
---@param name string
function Context:note_file(name)
  self.usage.files[name] = self.space.hashes and self.space.hashes[name] or ""
end

local marks = { point = ".", comma = "," }

---Reads a file's bytes. Every file that a run uses comes through here.
---@param path string
---@param decimal? string
---@return table book
function Context:read(path, decimal)
  local space = self.space
  local name = space:name(path)
  if space:kind_of(path) == "folder" then
    strict.fail('"%s" is a folder; name a file in it', name)
  end
  local book = core.read(path ~= "-" and path or nil, name, marks[decimal or self.decimal], space.inline[path])
  if space.hashes then
    space.hashes[name] = book:sha256()
  end
  self:note_file(name)
  return book
end

local table_endings = lists.set { "csv", "tsv", "xlsx", "xlsm", "xls", "ods", "gz" }
local doubtful_endings = lists.set { "", "txt", "zip", "dat", "tab" }

---The tables in a folder, or the one file.
---@param path string
---@param place? string
---@return string[]
function Context:tables_in(path, place)
  local space, found = self.space, {}
  if space:kind_of(path, place) == "file" then
    return { path }
  end
  local is_shipped = space:name(path):find("^refcarbon:") -- a shipped set's subfolders are read apart
  for _, name in ipairs(paths.list(path)) do
    local ending = name:lower():match("%.(%a+)$") or ""
    local is_about_folder = name:lower():find("^read") or name:lower():find("^licen")
    if table_endings[ending] then
      found[#found + 1] = path .. "/" .. name
    elseif doubtful_endings[ending] and not (is_about_folder or is_shipped) then
      local text =
        "this is left out of its folder, as it is no .csv, .tsv, .xlsx or .gz file; name it apart to have it read"
      self.tell { kind = "file_left_out", place = space:name(path .. "/" .. name), text = text }
    end
  end
  if #found == 0 then
    local text = ('"%s" holds no inventory.lua and no table; add a CSV or xlsx file'):format(space:name(path))
    error(strict.at(place, text), 0)
  end
  return found
end

return context

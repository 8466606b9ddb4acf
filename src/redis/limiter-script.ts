import { NOW } from './clock.js';

/**
 * Grants starts out of a sliding window. Processes that must wait form a line, each woken for a slot of its own:
 * were they to race for every slot, the one nearest to Redis would starve the others.
 *
 * Keys: the grants' times, the line, the pause. Arguments: limit, window, starts wanted, the caller's id.
 * Gives the starts granted, how long to wait if none, and 1 if that wait is a pause.
 */
export const ACQUIRE = `${NOW}
local grants, line = KEYS[1], KEYS[2]
local limit, window, wanted, me = tonumber(ARGV[1]), tonumber(ARGV[2]), tonumber(ARGV[3]), ARGV[4]
local pause = redis.call('PTTL', KEYS[3])
if pause > 0 then return {0, pause, 1} end

-- A time far ahead means that the clock was set back.
local oldest = redis.call('LINDEX', grants, 0)
while oldest and math.abs(now - oldest) >= window do
  redis.call('LPOP', grants)
  oldest = redis.call('LINDEX', grants, 0)
end
local free = limit - redis.call('LLEN', grants)

local mine = redis.call('HGET', line, me)
local since = mine and tonumber(string.match(mine, '%d+')) or now
local places, others, ahead = redis.call('HGETALL', line), 0, 0
for index = 1, #places, 2 do
  local id = places[index]
  local joined, expires = string.match(places[index + 1], '(%d+) (%d+)')
  if tonumber(expires) < now then
    redis.call('HDEL', line, id)
  elseif id ~= me then
    others = others + 1
    if tonumber(joined) < since or (tonumber(joined) == since and id < me) then ahead = ahead + 1 end
  end
end

if free > ahead then
  local granted = math.min(wanted, math.max(free - others, 1))
  for _ = 1, granted do redis.call('RPUSH', grants, now) end
  redis.call('PEXPIRE', grants, window)
  redis.call('HDEL', line, me)
  return {granted, 0, 0}
end

local slot = redis.call('LINDEX', grants, ahead - free) or redis.call('LINDEX', grants, -1)
local wait = slot and math.min(slot + window - now, window) or 50
-- Whoever is half a second late has died or given up, and loses its place.
redis.call('HSET', line, me, string.format('%d %d', since, now + wait + 500))
redis.call('PEXPIRE', line, 2 * window)
return {0, wait, 0}`;

/** Key: the pause. Argument: its length. A shorter pause never ends a longer one. */
export const PAUSE = `
if redis.call('PTTL', KEYS[1]) < tonumber(ARGV[1]) then redis.call('SET', KEYS[1], 1, 'PX', ARGV[1]) end`;

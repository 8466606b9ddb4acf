/** Starts a script with `now`, in milliseconds on Redis's clock: the one clock that all processes share. */
export const NOW = `
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)`;

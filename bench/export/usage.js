// Preloaded into a process, it prints that process's CPU time and peak memory as it ends.
process.on("exit", () => {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const usage = { cpu: (userCPUTime + systemCPUTime) / 1000, megabytes: (maxRSS * 1024) / 1e6 };
  process.stderr.write(JSON.stringify(usage));
});

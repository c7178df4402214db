// Is loaded into each server, and answers any message with the CPU that the process has used.
process.on("message", () => process.send(process.cpuUsage()));
process.channel.unref();

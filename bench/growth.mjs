import { GCProfiler, getHeapStatistics } from "node:v8";
import { load } from "./data.mjs";
import { median, race } from "./measure.mjs";
import { startup } from "./startup.mjs";
import { WORKLOADS, creates, entities, flatRows } from "./workloads.mjs";

/** All the megabytes that a call allocates, whether or not the collector has taken them back by its end. */
async function allocated(call) {
  const profiler = new GCProfiler();
  profiler.start();
  const before = getHeapStatistics().used_heap_size;
  await call();
  const after = getHeapStatistics().used_heap_size;
  const freed = profiler
    .stop()
    .statistics.map(
      ({ beforeGC, afterGC }) => beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
    );
  return freed.reduce((total, bytes) => total + bytes, after - before) / 2 ** 20;
}

/** Each row is a title, and the time and memory at one size and at ten times that. It leaves the smaller graph loaded. */
export async function growth(driver, kit, seconds) {
  const cost = async (workload) => {
    const { ms } = (await race(driver, workload, { kit }, seconds / 3)).kit;
    const samples = [];
    for (let sample = 0; sample < 3; sample++) {
      samples.push(await allocated(kit(workload)));
      if (workload.undo) await driver.executeQuery(workload.undo);
    }
    return { ms, megabytes: median(samples) };
  };
  const rows = [
    ["1,000 to 10,000 rows", await cost(flatRows(1000)), await cost(flatRows(10_000))],
    ["1,000 to 10,000 representations", await cost(entities(1000)), await cost(entities(10_000))],
    ["200 to 2,000 creates", await cost(creates(200)), await cost(creates(2000))],
    ["100 to 1,000 types", startup("kit", 100), startup("kit", 1000)],
  ];
  const { lookup, page: firstPage } = WORKLOADS;
  const large = [await cost(lookup), await cost(firstPage)];
  await load(driver, 0.1);
  return [
    ...rows,
    ["A lookup, from a tenth of the graph to all of it", await cost(lookup), large[0]],
    ["A first page, likewise", await cost(firstPage), large[1]],
  ];
}

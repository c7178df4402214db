package peer;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.*;
import java.util.stream.Stream;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.graphdb.*;
import org.neo4j.graphdb.event.*;
import org.neo4j.kernel.api.exceptions.Status;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.procedure.*;

/**
 * The `db.cdc.*` procedures, which Community lacks, made from transaction events in the format that Neo4j documents.
 * It records nodes only, and nothing until `test.cdc.mode` switches it on.
 */
public class ChangeCapture {
    public record Identifier(String id) {}
    public record Change(String id, long txId, long seq, Map<String, Object> metadata, Map<String, Object> event) {}

    /** Guards the fields below it too. */
    private static final List<Change> LOG = new ArrayList<>();
    private static final Recorder RECORDER = new Recorder();
    private static long earliest, latest;
    private static volatile String mode = "OFF";

    @Context public GraphDatabaseService database;

    /** Stands for `ALTER DATABASE … SET OPTION txLogEnrichment`: OFF, DIFF or FULL. */
    @Procedure("test.cdc.mode")
    public void setMode(@Name("mode") String next) {
        var management = ((GraphDatabaseAPI) database).getDependencyResolver().resolveDependency(DatabaseManagementService.class);
        boolean wasOn = !mode.equals("OFF"), isOn = !next.equals("OFF");
        if (isOn && !wasOn) management.registerTransactionEventListener(database.databaseName(), RECORDER);
        if (wasOn && !isOn) management.unregisterTransactionEventListener(database.databaseName(), RECORDER);
        if (!isOn) prune();
        mode = next;
    }

    /** Forgets every change, as the retention of the transaction log does. */
    @Procedure("test.cdc.prune")
    public void prune() {
        synchronized (LOG) {
            LOG.clear();
            earliest = ++latest;
        }
    }

    @Procedure("db.cdc.earliest")
    public Stream<Identifier> earliest() {
        requireOn();
        synchronized (LOG) { return Stream.of(new Identifier(earliest + ":")); }
    }

    @Procedure("db.cdc.current")
    public Stream<Identifier> current() {
        requireOn();
        synchronized (LOG) { return Stream.of(new Identifier(latest + ":")); }
    }

    /** As documented, `from` leaves out the whole of its transaction. */
    @Procedure("db.cdc.query")
    public Stream<Change> query(
            @Name(value = "from", defaultValue = "") String from,
            @Name(value = "selectors", defaultValue = "[]") List<Map<String, Object>> selectors) {
        requireOn();
        synchronized (LOG) {
            long after = from.isEmpty() ? latest : Long.parseLong(from.split(":")[0]);
            if (after < earliest || after > latest)
                throw new Refusal(Status.ChangeDataCapture.InvalidIdentifier, "No transaction has this change identifier.");
            return List.copyOf(LOG).stream().filter(change -> change.txId() > after
                    && (selectors.isEmpty() || selectors.stream().anyMatch(selector -> selects(selector, change))));
        }
    }

    /** The older names, which Neo4j still has and the engine of version 5 calls. */
    @Procedure("cdc.current")
    public Stream<Identifier> olderCurrent() {
        return current();
    }

    @Procedure("cdc.query")
    public Stream<Change> olderQuery(
            @Name(value = "from", defaultValue = "") String from,
            @Name(value = "selectors", defaultValue = "[]") List<Map<String, Object>> selectors) {
        return query(from, selectors);
    }

    private static void requireOn() {
        if (mode.equals("OFF")) throw new Refusal(Status.ChangeDataCapture.Disabled, "Change data capture is disabled.");
    }

    private static boolean selects(Map<String, Object> selector, Change change) {
        return selector.entrySet().stream().allMatch(entry -> switch (entry.getKey()) {
            case "select" -> !entry.getValue().equals("r");
            case "labels" -> {
                var after = (Map<?, ?>) ((Map<?, ?>) change.event().get("state")).get("after");
                yield Stream.of(change.event().get("labels"), after == null ? List.of() : after.get("labels"))
                        .anyMatch(labels -> ((List<?>) labels).containsAll((List<?>) entry.getValue()));
            }
            case "txMetadata" -> ((Map<?, ?>) change.metadata().get("txMetadata")).entrySet()
                    .containsAll(((Map<?, ?>) entry.getValue()).entrySet());
            default -> throw new IllegalArgumentException("This plugin has no selector " + entry.getKey());
        });
    }

    private static class Refusal extends RuntimeException implements Status.HasStatus {
        private final Status status;

        Refusal(Status status, String message) {
            super(message);
            this.status = status;
        }

        public Status status() { return status; }
    }

    private record State(Set<String> labels, Map<String, Object> properties) {
        /** A deleted node cannot be read. The transaction lists all that it had as removed. */
        static State of(Node node, TransactionData data) {
            var state = new State(new TreeSet<>(), new HashMap<>());
            if (data.isDeleted(node)) return state;
            node.getLabels().forEach(label -> state.labels.add(label.name()));
            state.properties.putAll(node.getAllProperties());
            return state;
        }

        State without(State other) {
            var rest = new State(new TreeSet<>(labels), new HashMap<>(properties));
            rest.labels.removeAll(other.labels);
            rest.properties.entrySet().removeIf(each -> Objects.deepEquals(each.getValue(), other.properties.get(each.getKey())));
            return rest;
        }

        Map<String, Object> toMap() { return Map.of("labels", List.copyOf(labels), "properties", properties); }
    }

    private static class Recorder extends TransactionEventListenerAdapter<List<Map<String, Object>>> {
        /** The state before is the state now, with the transaction's changes undone. */
        @Override
        public List<Map<String, Object>> beforeCommit(TransactionData data, Transaction transaction, GraphDatabaseService database) {
            Map<Node, State> before = new LinkedHashMap<>();
            java.util.function.Function<Node, State> earlier = node -> before.computeIfAbsent(node, key -> State.of(key, data));
            Set<Node> created = new HashSet<>();
            data.createdNodes().forEach(node -> { created.add(node); earlier.apply(node); });
            data.assignedLabels().forEach(each -> earlier.apply(each.node()).labels().remove(each.label().name()));
            data.removedLabels().forEach(each -> earlier.apply(each.node()).labels().add(each.label().name()));
            for (var changes : List.of(data.assignedNodeProperties(), data.removedNodeProperties()))
                changes.forEach(each -> earlier.apply(each.entity()).properties().compute(each.key(), (key, now) -> each.previouslyCommittedValue()));
            data.deletedNodes().forEach(earlier::apply);

            List<Map<String, Object>> events = new ArrayList<>();
            before.forEach((node, old) -> {
                State now = State.of(node, data);
                String operation = created.contains(node) ? "c" : data.isDeleted(node) ? "d" : "u";
                boolean isDiff = operation.equals("u") && mode.equals("DIFF");
                Map<String, Object> state = new HashMap<>();
                state.put("before", operation.equals("c") ? null : (isDiff ? old.without(now) : old).toMap());
                state.put("after", operation.equals("d") ? null : (isDiff ? now.without(old) : now).toMap());
                events.add(Map.of("elementId", node.getElementId(), "eventType", "n", "operation", operation, "keys", Map.of(),
                        "labels", List.copyOf((operation.equals("c") ? now : old).labels()), "state", state));
            });
            events.sort(Comparator.comparing(event -> "cud".indexOf((String) event.get("operation"))));
            return events;
        }

        @Override
        public void afterCommit(TransactionData data, List<Map<String, Object>> events, GraphDatabaseService database) {
            ZonedDateTime time = Instant.ofEpochMilli(data.getCommitTime()).atZone(ZoneOffset.UTC);
            Map<String, Object> metadata = Map.of("captureMode", mode, "databaseName", database.databaseName(),
                    "txStartTime", time, "txCommitTime", time, "txMetadata", new HashMap<>(data.metaData()));
            synchronized (LOG) {
                latest++;
                for (int seq = 0; seq < events.size(); seq++)
                    LOG.add(new Change(latest + ":" + seq, latest, seq, metadata, events.get(seq)));
            }
        }
    }
}

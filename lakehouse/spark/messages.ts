// The few messages of Spark Connect that we use, with their published field numbers.
// https://github.com/apache/spark/tree/master/sql/connect/common/src/main/protobuf/spark/connect
import protobuf from "protobufjs";

// Proto2 writes a field that is set to its default, which is what a member of a `oneof` needs.
const definitions = `
  syntax = "proto2";
  message Empty {}
  message UserContext { optional string user_id = 1; }

  message ExecutePlanRequest {
    optional string session_id = 1; optional UserContext user_context = 2; optional Plan plan = 3;
    optional string client_type = 4; optional string operation_id = 6; optional string observed_session_id = 8;
  }
  message ExecutePlanResponse { optional ArrowBatch arrow_batch = 2; optional DataType schema = 7; }
  message ArrowBatch { optional bytes data = 2; }

  message AnalyzePlanRequest {
    optional string session_id = 1; optional UserContext user_context = 2; optional string client_type = 3;
    optional SchemaRequest schema = 4; optional string observed_session_id = 17;
  }
  message SchemaRequest { optional Plan plan = 1; }
  message AnalyzePlanResponse { optional SchemaResponse schema = 2; }
  message SchemaResponse { optional DataType schema = 1; }

  message ConfigRequest {
    optional string session_id = 1; optional UserContext user_context = 2; optional ConfigOperation operation = 3;
    optional string client_type = 4; optional string observed_session_id = 8;
  }
  message ConfigOperation { optional ConfigSet set = 1; }
  message ConfigSet { map<string, string> pairs = 1; }
  message ConfigResponse { optional string server_side_session_id = 4; }

  message InterruptRequest {
    optional string session_id = 1; optional UserContext user_context = 2; optional int32 interrupt_type = 4;
    optional string operation_id = 6;
  }
  message InterruptResponse {}
  message ReleaseSessionRequest { optional string session_id = 1; optional UserContext user_context = 2; }
  message ReleaseSessionResponse {}

  message Plan { optional Relation root = 1; optional Command command = 2; }
  message Relation { optional Read read = 2; optional Project project = 3; optional Sql sql = 10; }
  message Sql { optional string query = 1; }
  message Read { optional DataSource data_source = 2; }
  message DataSource {
    optional string format = 1; optional string schema = 2; map<string, string> options = 3; repeated string paths = 4;
  }
  message Project { optional Relation input = 1; repeated Expression expressions = 3; }
  message Expression { optional ExpressionString expression_string = 4; }
  message ExpressionString { optional string expression = 1; }

  message Command { optional WriteOperation write_operation = 2; optional CreateView create_view = 3; }
  message CreateView { optional Relation input = 1; optional string name = 2; }
  message WriteOperation {
    optional Relation input = 1; optional string source = 2; optional string path = 3; optional int32 mode = 5;
    repeated string partitioning_columns = 7; map<string, string> options = 9;
  }

  message DataType {
    optional Empty void = 1; optional Empty binary = 2; optional Empty boolean = 3; optional Empty byte = 4;
    optional Empty short = 5; optional Empty integer = 6; optional Empty long = 7; optional Empty float = 8;
    optional Empty double = 9; optional Decimal decimal = 10; optional Empty string = 11; optional Empty char = 12;
    optional Empty varchar = 13; optional Empty date = 14; optional Empty timestamp = 15; optional Empty timestamp_ntz = 16;
    optional ArrayType array = 20; optional StructType struct = 21; optional MapType map = 22;
  }
  message Decimal { optional int32 scale = 1; optional int32 precision = 2; }
  message ArrayType { optional DataType element_type = 1; }
  message MapType { optional DataType key_type = 1; optional DataType value_type = 2; }
  message StructType { repeated StructField fields = 1; }
  message StructField { optional string name = 1; optional DataType data_type = 2; }
`;

export interface Plan {
  root?: Relation;
  command?: { writeOperation: WriteOperation } | { createView: { input: Relation; name: string } };
}

export type Relation =
  | { sql: { query: string } }
  | { read: { dataSource: DataSource } }
  | { project: { input: Relation; expressions: { expressionString: { expression: string } }[] } };

export interface DataSource {
  format: string;
  /** Columns in SQL, such as `a INT, b STRING`. Without it Spark reads the files to find out. */
  schema?: string;
  options?: Record<string, string>;
  paths: string[];
}

export interface WriteOperation {
  input: Relation;
  source: string;
  path: string;
  mode: typeof FAIL_IF_EXISTS;
  partitioningColumns?: string[];
  options?: Record<string, string>;
}

export const FAIL_IF_EXISTS = 3;
export const INTERRUPT_BY_ID = 3;

/** It has one key, which names the type. A type that we do not define has none. */
export interface SparkType {
  decimal?: { scale?: number; precision?: number };
  array?: { elementType: SparkType };
  map?: { keyType: SparkType; valueType: SparkType };
  struct?: { fields?: { name?: string; dataType: SparkType }[] };
}

export interface Responses {
  ExecutePlan: { arrowBatch?: { data: Uint8Array }; schema?: SparkType };
  AnalyzePlan: { schema: { schema: SparkType } };
  Config: { serverSideSessionId?: string };
  Interrupt: object;
  ReleaseSession: object;
}

const { root } = protobuf.parse(definitions);

/** A method's path, its encoder and its decoder, as gRPC takes them. */
export function method<Name extends keyof Responses>(name: Name) {
  const [request, response] = [root.lookupType(`${name}Request`), root.lookupType(`${name}Response`)];
  return [
    `/spark.connect.SparkConnectService/${name}`,
    (message: object) => Buffer.from(request.encode(message).finish()),
    (bytes: Buffer) => response.toObject(response.decode(bytes)) as Responses[Name],
  ] as const;
}

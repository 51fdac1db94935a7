import type { OlderServer } from './language.ts';

const words = (text: string): string[] => text.trim().split(/\s+/);

/** In the order in which each server numbers them, and in which its `function_info()` gives them. */
export const OLDER_BUILTINS: Readonly<Record<OlderServer, readonly string[]>> = {
  lambdamoo: words(`
    disassemble log_cache_stats verb_cache_stats call_function raise suspend read seconds_left ticks_left pass
    set_task_perms caller_perms callers task_stack function_info load_server_options value_bytes value_hash
    string_hash binary_hash decode_binary encode_binary length setadd setremove listappend listinsert
    listdelete listset equal is_member tostr toliteral match rmatch substitute crypt index rindex strcmp
    strsub server_log toint tonum tofloat min max abs random time ctime floatstr sqrt sin cos tan asin acos
    atan sinh cosh tanh exp log log10 ceil floor trunc toobj typeof create recycle object_bytes valid parent
    children chparent max_object players is_player set_player_flag move properties property_info
    set_property_info add_property delete_property clear_property is_clear_property server_version renumber
    reset_max_object memory_usage shutdown dump_database db_disk_size open_network_connection
    connected_players connected_seconds idle_seconds connection_name notify boot_player set_connection_option
    connection_option connection_options listen unlisten listeners buffered_output_length task_id queued_tasks
    kill_task output_delimiters queue_info resume force_input flush_input verbs verb_info set_verb_info
    verb_args set_verb_args add_verb delete_verb verb_code set_verb_code eval
  `),
  stunt: words(`
    run_gc gc_stats is_member disassemble log_cache_stats verb_cache_stats call_function raise suspend read
    read_http seconds_left ticks_left pass set_task_perms task_perms caller_perms callers task_stack
    function_info load_server_options value_bytes decode_binary encode_binary length setadd setremove
    listappend listinsert listdelete listset equal tostr toliteral match rmatch substitute index rindex strcmp
    strsub strtr server_log mapdelete mapkeys mapvalues toint tonum tofloat min max abs random random_bytes
    time ctime floatstr sqrt sin cos tan asin acos atan sinh cosh tanh exp log log10 ceil floor trunc toobj
    typeof create recycle object_bytes valid chparents chparent parents parent children ancestors descendants
    max_object players is_player set_player_flag move isa properties property_info set_property_info
    add_property delete_property clear_property is_clear_property server_version renumber reset_max_object
    memory_usage process_id shutdown dump_database db_disk_size open_network_connection connected_players
    connected_seconds idle_seconds connection_name notify boot_player set_connection_option connection_option
    connection_options listen unlisten listeners buffered_output_length task_id queued_tasks kill_task
    output_delimiters queue_info resume force_input flush_input set_task_local task_local switch_player verbs
    verb_info set_verb_info verb_args set_verb_args add_verb delete_verb verb_code set_verb_code respond_to
    eval parse_json generate_json encode_base64 decode_base64 file_version file_open file_close file_name
    file_openmode file_readline file_readlines file_writeline file_read file_write file_flush file_seek
    file_tell file_eof file_list file_mkdir file_rmdir file_remove file_rename file_chmod file_size file_mode
    file_type file_last_access file_last_modify file_last_change file_stat getenv exec salt crypt string_hash
    binary_hash value_hash string_hmac binary_hmac value_hmac
  `),
};

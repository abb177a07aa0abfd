package xlsim.libxl.store;

import xlsim.hypervisor.board.Board;
import xlsim.hypervisor.board.BoardFacts;
import xlsim.libxl.util.tree.Dict;

/** The stored form of an Arm host's board. */
final class BoardCodec {
    static final String PART = "board";

    private BoardCodec() {}

    static Dict encode(Board board) {
        return new Dict()
                .put("facts", RecordCodec.encode(board.facts(), BoardFacts.class))
                .put("tree", board.blob());
    }

    static Board decode(Dict part) {
        return new Board(
                RecordCodec.decode(part.get("facts"), BoardFacts.class),
                part.get("tree").asBytes());
    }
}

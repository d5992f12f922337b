import mfl


class Nearest(mfl.Algorithm):
    id = "nearest"

    def serve(self, client):
        chosen = client.costs.argsort(kind="stable")[: client.k]
        return mfl.Decision([j for j in chosen if not self.is_open[j]], chosen)
